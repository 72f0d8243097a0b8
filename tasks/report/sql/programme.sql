SELECT
    dataset, part, price_of(p, part) AS price, layer_no, measure, probability, status, reason,
    flags, statistic, estimate, estimate_lower, estimate_upper, observed, worst_year,
    premium, premium_lower, premium_upper, rate_on_line, chance_hit, chance_exhausted
FROM (SELECT *, NULL::DOUBLE AS return_period FROM programme WHERE run_id = $1) p
ORDER BY dataset, layer_no NULLS FIRST, part, measure, probability;
