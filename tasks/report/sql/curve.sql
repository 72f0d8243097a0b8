SELECT p.place, c.amount, c.tail_probability, c.tail_probability_lower, c.tail_probability_upper
FROM wanted p
JOIN tail_curve c USING (run_id, dataset, series)
WHERE c.run_id = $1
ORDER BY p.place, c.amount;
