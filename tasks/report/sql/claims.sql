SELECT p.place, c.amount, coalesce(c.censored, false) AS censored
FROM wanted p
JOIN claims_history c USING (run_id, dataset, series)
WHERE c.run_id = $1
ORDER BY p.place;
