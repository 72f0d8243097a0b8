-- The data sets that were in tail_index until the regular run $1, which did not read them.
-- The view `changes` has these too, but not for a run stored in format 1.
SELECT dataset, run_id AS last_run
FROM inputs
WHERE run_id = (
        SELECT max(run_id) FROM runs WHERE run_id < $1 AND status = 'completed' AND NOT adhoc
    )
    AND dataset NOT IN (SELECT dataset FROM inputs WHERE run_id = $1)
ORDER BY dataset;
