-- Each series, with the highest quantile that the run was asked for.
WITH quantiles AS (FROM risk_measures WHERE run_id = $1 AND measure = 'quantile')
SELECT p.*, q.probability, q.estimate, q.estimate_lower, q.estimate_upper
FROM portfolio p
LEFT JOIN (
    FROM quantiles WHERE probability = (SELECT max(probability) FROM quantiles)
) q USING (dataset, series)
ORDER BY p.place;
