-- Each data set's definition and series in its last run on all of the config's claims.
SELECT dataset, any_value(definition_id), list(series)
FROM tail_index_history
JOIN (
    SELECT dataset, max(run_id) AS run_id
    FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
    JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc AND NOT narrowed
    GROUP BY dataset
) USING (dataset, run_id)
LEFT JOIN history.release_configs USING (dataset, run_id)
GROUP BY dataset, run_id
ORDER BY run_id
