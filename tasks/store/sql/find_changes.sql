-- Each data set of $run against its last good run, and the data sets that leave tail_index.
INSERT INTO history.changes
WITH good AS (
    SELECT dataset, max(run_id) AS since_run
    FROM history.inputs JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc AND run_id < $run
    GROUP BY dataset
),
present AS (SELECT DISTINCT dataset FROM incoming_series),
earlier AS (
    SELECT t.*, since_run FROM tail_index_history t
    JOIN good ON t.dataset = good.dataset AND t.run_id = since_run
    WHERE t.dataset IN (FROM present)
),
pairs AS (
    SELECT
        dataset, series, since_run, a.status AS status_before, b.status,
        a.gamma AS gamma_before, b.gamma,
        list_filter(b.flags, lambda flag: NOT list_contains(a.flags, flag)) AS new_flags
    FROM earlier a JOIN (FROM tail_index_history WHERE run_id = $run) b USING (dataset, series)
)
SELECT $run, dataset, series, 'vanished', NULL, since_run
FROM earlier ANTI JOIN incoming_series USING (dataset, series)
UNION ALL
SELECT $run, dataset, series, 'lost_interval', status, since_run
FROM pairs WHERE status_before = 'ok' AND status <> 'ok'
UNION ALL
SELECT $run, dataset, series, 'flagged', array_to_string(new_flags, ', '), since_run
FROM pairs WHERE len(new_flags) > 0
UNION ALL
SELECT $run, dataset, series, 'moved', format('{:.3f} to {:.3f}', gamma_before, gamma), since_run
FROM pairs WHERE abs(gamma - gamma_before) > $max_move
UNION ALL
SELECT $run, dataset, NULL, 'displaced', NULL, since_run
FROM good
WHERE $completes AND since_run = (SELECT max(since_run) FROM good) AND dataset NOT IN (FROM present)
