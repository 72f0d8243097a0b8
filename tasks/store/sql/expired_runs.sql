-- The runs that neither rule keeps. The run behind tail_index always stays, and so does the
-- newest of any kind, so that no run_id is ever used twice.
WITH newest AS (
    SELECT run_id FROM history.runs
    WHERE status = 'completed' AND NOT adhoc
    ORDER BY run_id DESC LIMIT $keep_runs
)
SELECT run_id FROM history.runs
WHERE run_id < coalesce((SELECT min(run_id) FROM newest), (SELECT max(run_id) FROM history.runs))
    AND started_at < $keep_since
    AND run_id NOT IN (FROM pinned_runs())
ORDER BY run_id
