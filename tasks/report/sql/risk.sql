-- A layer's rows come together: before its aggregate terms, then under each set of them.
SELECT
    p.place, r.measure, r.probability, r.return_period, r.attachment, r.layer_limit,
    r.reinstatements, r.aggregate_deductible, r.reinstatement_rate, r.basis, r.reason,
    r.estimate, r.estimate_lower, r.estimate_upper, r.estimate_mean,
    r.premium, r.premium_lower, r.premium_upper, r.observed, r.observed_count, r.expected_count,
    r.year_variation, r.next_count_low, r.next_count_high,
    r.undeveloped_estimate, r.undeveloped_observed, r.flags
FROM wanted p
JOIN risk_measures r USING (run_id, dataset, series)
WHERE r.run_id = $1
ORDER BY p.place, r.attachment NULLS FIRST, r.layer_limit, r.aggregate_deductible NULLS FIRST,
    r.reinstatements, r.return_period NULLS FIRST, r.measure <> 'quantile', r.measure,
    r.probability;
