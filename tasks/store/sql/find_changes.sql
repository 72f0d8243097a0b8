-- Each data set of $run against its last good run, and the data sets that leave tail_index.
INSERT INTO history.changes (run_id, dataset, series, change, detail, since_run, cause)
WITH good AS (
    SELECT dataset, max(run_id) AS since_run
    FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
    JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc AND run_id < $run
    GROUP BY dataset
),
left_out AS (SELECT dataset FROM history.dataset_failures WHERE run_id = $run),
earlier AS (
    SELECT t.*, since_run FROM tail_index_origins() t
    JOIN good ON t.dataset = good.dataset AND t.run_id = since_run
    WHERE t.dataset IN (SELECT dataset FROM incoming_series)
),
pairs AS (
    SELECT
        dataset, series, since_run, a.status AS status_before, b.status,
        a.gamma AS gamma_before, b.gamma, change_cause(a.origin, b.origin) AS cause,
        list_filter(b.flags, lambda flag: NOT list_contains(a.flags, flag)) AS new_flags
    FROM earlier a JOIN (FROM tail_index_origins() WHERE run_id = $run) b USING (dataset, series)
    WHERE dataset NOT IN (FROM left_out)
),
warnings AS (FROM history.validations WHERE NOT success AND severity = 'warn')
SELECT $run, dataset, series, 'vanished', NULL, since_run,
    change_cause(origin, dataset_origin($run, earlier.dataset))
FROM earlier ANTI JOIN incoming_series USING (dataset, series)
UNION ALL
SELECT $run, dataset, series, 'lost_interval', status, since_run, cause
FROM pairs WHERE status_before = 'ok' AND status <> 'ok'
UNION ALL
-- A row that could not be read is a change in the claims, though not in those that are stored.
SELECT $run, dataset, series, 'flagged', array_to_string(new_flags, ', '), since_run,
    if(cause = 'other_series' AND 'doubtful_input' IN new_flags, 'claims', cause)
FROM pairs WHERE len(new_flags) > 0
UNION ALL
SELECT $run, dataset, series, 'moved', format('{:.3f} to {:.3f}', gamma_before, gamma), since_run,
    cause
FROM pairs WHERE abs(gamma - gamma_before) > $max_move
UNION ALL
SELECT $run, w.dataset, NULL, 'check_failed',
    concat(expectation, ' (' || column_name || ')', ': ', observed), since_run, NULL
FROM warnings w LEFT JOIN good USING (dataset)
WHERE $completes AND run_id = $run AND w.dataset NOT IN (FROM left_out) AND NOT EXISTS (
    FROM warnings old
    WHERE old.run_id = since_run AND old.dataset = w.dataset AND old.expectation = w.expectation
        AND old.column_name IS NOT DISTINCT FROM w.column_name
        AND coalesce(old.arguments = w.arguments, true)
)
UNION ALL
SELECT DISTINCT $run, dataset, NULL, 'displaced', NULL, run_id, NULL
FROM tail_index
WHERE $completes AND NOT list_contains($datasets, dataset)
