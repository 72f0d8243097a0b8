-- Each series, with what its prices share and the highest quantile that the run was asked for.
WITH prices AS (FROM priced WHERE k IS NOT NULL),
shared AS (
    SELECT
        dataset, series, max(gamma) AS gamma, max(max_loss) AS max_loss,
        list_distinct(flatten(list(flags))) AS price_flags
    FROM prices GROUP BY ALL
),
on_asked AS (
    SELECT
        place, list_distinct(flatten(list(flags))) AS asked_flags,
        bool_or(list_contains(flags, 'frequency_not_constant')) FILTER (
            measure NOT IN ('quantile', 'expected_shortfall', 'layer_per_claim')
        ) AS yearly_price_changes
    FROM priced WHERE status = 'ok' AND role IN ('quoted', 'beside') GROUP BY ALL
),
quantiles AS (FROM prices WHERE measure = 'quantile')
SELECT
    p.*, s.max_loss, coalesce(s.price_flags, []) AS price_flags,
    coalesce(a.asked_flags, []) AS asked_flags, a.yearly_price_changes,
    s.gamma AS price_gamma,
    CASE WHEN p.rptb_gamma IS DISTINCT FROM p.gamma AND p.rptb_gamma IS NOT NULL THEN
        {'gamma': p.rptb_gamma, 'gamma_lower': p.rptb_lower, 'gamma_upper': p.rptb_upper}
    END AS paper,
    CASE WHEN list_contains(p.flags, 'model_sensitive') THEN
        {'gamma': p.robust_gamma, 'gamma_lower': p.robust_lower, 'gamma_upper': p.robust_upper}
    END AS robust,
    CASE WHEN p.credibility_group IS NOT NULL THEN {
        'group': p.credibility_group, 'group_gamma': p.group_gamma, 'weight': p.credibility_weight,
        'gamma': p.robust_gamma, 'gamma_lower': p.robust_lower, 'gamma_upper': p.robust_upper
    } END AS own,
    CASE WHEN p.undeveloped_gamma IS NOT NULL THEN {
        'gamma': p.undeveloped_gamma,
        'gamma_lower': p.undeveloped_lower, 'gamma_upper': p.undeveloped_upper
    } END AS undeveloped,
    q.probability, q.estimate, q.estimate_lower, q.estimate_upper
FROM portfolio p
LEFT JOIN shared s USING (dataset, series)
LEFT JOIN on_asked a USING (place)
LEFT JOIN (
    FROM quantiles WHERE probability = (SELECT max(probability) FROM quantiles)
) q USING (dataset, series)
ORDER BY p.place;
