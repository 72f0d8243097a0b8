CREATE OR REPLACE VIEW runs AS
SELECT * EXCLUDE (budget) FROM history.runs ORDER BY run_id;

CREATE OR REPLACE VIEW latest_run AS
SELECT * FROM runs
WHERE run_id = (SELECT max(run_id) FROM history.runs WHERE status = 'completed' AND NOT adhoc);

CREATE OR REPLACE VIEW inputs AS SELECT * FROM history.inputs;

CREATE OR REPLACE VIEW validations AS SELECT * FROM history.validations;
