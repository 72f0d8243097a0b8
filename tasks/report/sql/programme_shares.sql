-- The 200 series with the largest shares of a gross year: of its mean, and of its rarest TVaR.
SELECT
    dataset, any_value(place) AS place, max(probability) AS probability,
    coalesce(any_value(share) FILTER (measure = 'mean'), 0) AS mean,
    coalesce(any_value(share) FILTER (measure = 'tvar'), 0) AS tvar
FROM (
    FROM programme_shares WHERE run_id = $1 AND part = 'gross'
    QUALIFY probability IS NULL OR probability = max(probability) OVER (PARTITION BY dataset)
) JOIN portfolio USING (dataset, series)
GROUP BY dataset, series
QUALIFY row_number() OVER (PARTITION BY dataset ORDER BY tvar DESC, mean DESC, series) <= 200
ORDER BY dataset, tvar DESC, mean DESC, series;
