-- What differs between the runs $1 and $2. The stored changes add the series that vanished since
-- a run other than $1: one that was pruned, or an earlier one of their data set.
WITH compared AS (FROM run_diff($1, $2) WHERE $1 IS NOT NULL AND series IS NOT NULL),
every_change AS (
    FROM compared
    UNION ALL BY NAME
    SELECT dataset, series, change, cause FROM changes ANTI JOIN compared USING (dataset, series)
    WHERE run_id = $2 AND change = 'vanished'
)
SELECT
    p.place, d.dataset, d.series, d.change,
    coalesce(d.gamma_after NOT BETWEEN d.lower_before AND d.upper_before, false) AS outside,
    d.move, d.n_before, d.gamma_before, d.status_before, d.cause
FROM every_change d
LEFT JOIN portfolio p USING (dataset, series)
-- A data set that the run did not read is displaced: its series are not gone from the data.
WHERE d.dataset IN (SELECT dataset FROM inputs WHERE run_id = $2)
ORDER BY outside DESC, d.change IN ('status', 'vanished') DESC, abs(d.move) DESC NULLS LAST,
    d.dataset, d.series;
