-- A data set's results in a run, at depth 0, and those that they extend.
WITH RECURSIVE reached AS (
    SELECT series, 0 AS depth, result_id
    FROM history.run_results JOIN history.results USING (result_id)
    WHERE run_id = $1 AND dataset = $2
    UNION ALL
    SELECT reached.series, depth + 1, own_result_id
    FROM reached JOIN history.results USING (result_id) WHERE own_result_id IS NOT NULL
)
FROM reached
