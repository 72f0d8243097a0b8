SELECT
    p.place, o.law, o.k, o.threshold, round(o.gamma, 3) AS gamma, round(o.aic, 1) AS aic,
    round(o.aic_above_best, 1) AS aic_above_best, o.probability, o.quantile
FROM wanted p
JOIN second_opinions o USING (run_id, dataset, series)
WHERE o.run_id = $1
ORDER BY p.place, o.aic NULLS LAST, o.law;
