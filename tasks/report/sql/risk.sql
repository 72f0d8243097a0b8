SELECT
    p.place, r.measure, r.probability, r.return_period, r.attachment, r.layer_limit,
    r.basis, r.reason, r.estimate, r.estimate_lower, r.estimate_upper
FROM wanted p
JOIN risk_measures r USING (run_id, dataset, series)
WHERE r.run_id = $1
ORDER BY p.place, r.attachment NULLS FIRST, r.layer_limit, r.return_period NULLS FIRST,
    r.measure <> 'quantile', r.measure, r.probability;
