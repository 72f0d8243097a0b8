-- Show again the last results of the data sets that failed in $run. They spend nothing.
INSERT INTO history.run_results BY NAME
WITH good AS (
    SELECT dataset, max(run_id) AS run_id
    FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
    JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc
        AND dataset IN (SELECT dataset FROM history.dataset_failures WHERE run_id = $run)
    GROUP BY dataset
)
SELECT
    $run AS run_id, result_id, run_id AS stale_since, if($releases, release_id, NULL) AS release_id,
    CASE
        WHEN NOT $releases THEN 'disabled'
        WHEN release_status = 'released' THEN 'current'
        ELSE release_status
    END AS release_status
FROM history.run_results JOIN history.results USING (result_id) JOIN good USING (dataset, run_id)
