-- The checks that newly warn in $run, and the data sets that it displaces from tail_index.
INSERT INTO history.changes (run_id, dataset, change, detail, since_run)
WITH warnings AS (FROM history.validations WHERE NOT success AND severity = 'warn')
SELECT $run, w.dataset, 'check_failed',
    concat(expectation, ' (' || column_name || ')', ': ', observed), since_run
FROM warnings w LEFT JOIN last_good_runs($run) USING (dataset)
ANTI JOIN history.dataset_failures f ON f.run_id = w.run_id AND f.dataset = w.dataset
WHERE w.run_id = $run AND NOT EXISTS (
    FROM warnings old
    WHERE old.run_id = since_run AND old.dataset = w.dataset AND old.expectation = w.expectation
        AND old.column_name IS NOT DISTINCT FROM w.column_name
        AND coalesce(old.arguments = w.arguments, true)
)
UNION ALL
SELECT DISTINCT $run, dataset, 'displaced', NULL, run_id
FROM tail_index WHERE dataset NOT IN $datasets
