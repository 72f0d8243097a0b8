-- The series of $datasets in $run against $since, the last good run of those data sets.
INSERT INTO history.changes (run_id, since_run, dataset, series, change, detail, cause)
WITH pairs AS MATERIALIZED (
    SELECT *, list_filter(flags_after, lambda flag: flag NOT IN flags_before) AS new_flags
    FROM series_diff($since, $run)
    WHERE dataset IN $datasets AND status_before IS NOT NULL
        AND dataset NOT IN (SELECT dataset FROM history.dataset_failures WHERE run_id = $run)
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
    SELECT dataset, series, 'flagged', array_to_string(new_flags, ', '),
        if(cause = 'other_series' AND 'doubtful_input' IN new_flags, 'claims', cause)
    FROM pairs WHERE len(new_flags) > 0
    UNION ALL
    SELECT dataset, series, 'moved', format('{:.3f} to {:.3f}', gamma_before, gamma_after), cause
    FROM pairs WHERE abs(gamma_after - gamma_before) > $max_move
)
