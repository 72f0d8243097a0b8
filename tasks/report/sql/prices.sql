-- The first $1 of the prices that were asked for, with the number of them all.
SELECT
    place, measure, probability, return_period, attachment, layer_limit,
    reinstatements, aggregate_deductible, reinstatement_rate,
    estimate, estimate_lower, estimate_upper, estimate_mean, observed,
    premium, premium_lower, premium_upper, estimate_with_trend, trend, after_limits,
    undeveloped_estimate, undeveloped_observed, flags,
    CASE WHEN status <> 'ok' THEN reason END AS reason, count(*) OVER () AS total
FROM asked
ORDER BY place, attachment NULLS LAST, layer_limit, aggregate_deductible NULLS FIRST,
    reinstatements, return_period NULLS FIRST, measure <> 'quantile', measure, probability
LIMIT $1;
