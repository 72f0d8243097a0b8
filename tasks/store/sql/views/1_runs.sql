CREATE OR REPLACE VIEW runs AS
SELECT * EXCLUDE (budget) FROM history.runs ORDER BY run_id;

CREATE OR REPLACE VIEW latest_run AS
SELECT * FROM runs
WHERE run_id = (SELECT max(run_id) FROM history.runs WHERE status = 'completed' AND NOT adhoc);

CREATE OR REPLACE VIEW inputs AS SELECT * FROM history.inputs;

CREATE OR REPLACE VIEW validations AS SELECT * FROM history.validations;

CREATE OR REPLACE VIEW dataset_failures AS SELECT * FROM history.dataset_failures;

CREATE OR REPLACE MACRO pinned_runs() AS TABLE
SELECT run_id FROM history.runs WHERE pinned_at IS NOT NULL
UNION
SELECT stale_since FROM history.run_results JOIN history.runs USING (run_id)
WHERE pinned_at IS NOT NULL AND stale_since IS NOT NULL;

CREATE OR REPLACE MACRO all_intervals() AS TABLE
SELECT *, result_id AS stored_in FROM history.intervals
UNION ALL
SELECT s.result_id, i.* EXCLUDE (result_id), s.stored_in
FROM history.shared_intervals s JOIN history.intervals i ON i.result_id = s.stored_in AND i.k = s.k;
