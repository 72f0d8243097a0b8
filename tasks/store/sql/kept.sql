-- What a prune keeps, given the runs in `expired` and the data sets in `dropped`.
CREATE OR REPLACE TEMP MACRO is_kept(run, name) AS
run NOT IN (FROM expired) AND (name NOT IN (FROM dropped) OR run IN (FROM pinned_runs()));

CREATE OR REPLACE TEMP TABLE kept_run_results AS
SELECT m.* FROM history.run_results m JOIN history.results r USING (result_id)
WHERE is_kept(m.run_id, r.dataset)
ORDER BY m.rowid;

CREATE OR REPLACE TEMP TABLE kept_results AS
WITH RECURSIVE reached AS (
    SELECT result_id FROM kept_run_results
    UNION
    SELECT own_result_id FROM history.results SEMI JOIN reached USING (result_id)
)
SELECT result_id, claim_set_id FROM history.results SEMI JOIN reached USING (result_id);

CREATE OR REPLACE TEMP TABLE kept_sets AS
SELECT claim_set_id AS id, coalesce(base_set_id, claim_set_id) AS base
FROM confidential.claim_sets SEMI JOIN kept_results USING (claim_set_id);

CREATE OR REPLACE TEMP TABLE kept_shared AS
SELECT stored_in, k FROM history.shared_intervals SEMI JOIN kept_results USING (result_id);
