-- The first $1 of the figures to quote, with the number of them all.
SELECT
    place, price, attachment IS NOT NULL AS is_layer, estimate, estimate_lower, estimate_upper,
    statistic, observed, premium, premium_lower, premium_upper, trend, after_limits, flags,
    any_value(observed) FILTER (measure = 'layer_per_year')
        OVER (PARTITION BY place, attachment, layer_limit) AS before_terms,
    CASE WHEN status <> 'ok' THEN reason END AS reason, count(*) FILTER (role = 'quoted') OVER () AS total
FROM priced
QUALIFY role = 'quoted'
ORDER BY position
LIMIT $1;
