-- The series of $datasets in $run against $since, the last good run of those data sets.
INSERT INTO history.changes (run_id, since_run, dataset, series, change, detail, cause)
WITH pairs AS MATERIALIZED (
    SELECT *, list_filter(flags_after, lambda flag: flag NOT IN flags_before) AS new_flags
    FROM series_diff($since, $run)
    WHERE dataset IN $datasets AND status_before IS NOT NULL
        AND dataset NOT IN (SELECT dataset FROM history.dataset_failures WHERE run_id = $run)
),
-- Many small claims move the threshold, which can tip γ or a test over with no news in the tail.
-- One that just passes the threshold is small too, if it is far below the series' layers.
only_small AS (
    SELECT dataset, series
    FROM (
        SELECT *, least(greatest(threshold_before, lowest / 5), 2 * threshold_before) AS small
        FROM pairs LEFT JOIN (
            SELECT dataset, series, min(attachment) AS lowest
            FROM risk_measures WHERE run_id = $run GROUP BY ALL
        ) USING (dataset, series)
        WHERE n_after > 1.01 * n_before AND threshold_before IS NOT NULL
            AND (len(new_flags) > 0 OR abs(gamma_after - gamma_before) > $max_move)
    ) JOIN claims_history c USING (dataset, series)
    WHERE c.run_id IN ($since, $run) AND amount > small AND cause = 'claims'
    GROUP BY ALL
    HAVING list_sort(list(amount) FILTER (c.run_id = $since))
        = list_sort(list(amount) FILTER (c.run_id = $run))
),
-- A test near its level comes and goes, and is told once in 30 runs.
told AS (
    SELECT dataset, series, unnest(string_split(detail, ', ')) AS flag
    FROM history.changes WHERE change = 'flagged' AND run_id >= $run - 30
),
gained AS (
    FROM (SELECT dataset, series, cause, unnest(new_flags) AS flag FROM pairs)
    WHERE flag IN ('doubtful_input', 'synthetic_input', 'cap_suspected')
        OR (dataset, series, flag) NOT IN (FROM told) AND (dataset, series) NOT IN (FROM only_small)
)
SELECT $run, $since, * FROM (
    -- What a held run saw is not among the results.
    SELECT dataset, series, 'vanished', NULL, cause_of(a.origin, b.origin, true, false)
    FROM series_origins($since) a ANTI JOIN incoming_series USING (dataset, series)
    JOIN dataset_origins() b USING (dataset)
    WHERE b.run_id = $run AND dataset IN $datasets
    UNION ALL
    SELECT dataset, series, 'lost_interval', status_after, cause
    FROM pairs WHERE status_before = 'ok' AND status_after <> 'ok'
    UNION ALL
    -- A row that could not be read is a change in the claims, though not in those that are stored.
    SELECT dataset, series, 'flagged', string_agg(flag, ', ' ORDER BY flag),
        if(cause = 'other_series' AND bool_or(flag = 'doubtful_input'), 'claims', cause)
    FROM gained GROUP BY dataset, series, cause
    UNION ALL
    SELECT dataset, series, 'moved', format('{:.3f} to {:.3f}', gamma_before, gamma_after), cause
    FROM pairs ANTI JOIN only_small USING (dataset, series)
    WHERE abs(gamma_after - gamma_before) > $max_move
)
