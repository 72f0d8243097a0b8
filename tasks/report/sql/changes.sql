SELECT
    p.place, d.*,
    coalesce(d.gamma_after NOT BETWEEN d.lower_before AND d.upper_before, false) AS outside
FROM run_diff($1, $2) d
LEFT JOIN portfolio p USING (dataset, series)
ORDER BY outside DESC, d.change IN ('status', 'vanished') DESC, abs(d.move) DESC NULLS LAST,
    d.dataset, d.series;
