-- For each data set, the run of its last result, and of its last on all of the config's claims.
SELECT dataset, max(run_id), max(run_id) FILTER (NOT narrowed)
FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
JOIN history.runs USING (run_id)
WHERE status = 'completed' AND NOT adhoc
GROUP BY dataset
ORDER BY dataset
