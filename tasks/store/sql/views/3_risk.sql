CREATE OR REPLACE VIEW risk_measures AS
SELECT
    m.run_id, r.dataset, r.series,
    x.* EXCLUDE (result_id) REPLACE (
        if(m.stale_since IS NULL, x.flags, list_append(coalesce(x.flags, []), 'stale')) AS flags
    )
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.risk_measures x USING (result_id);

CREATE OR REPLACE VIEW latest_risk_measures AS
SELECT * FROM risk_measures WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW yearly_experience AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.yearly_experience x USING (result_id);

CREATE OR REPLACE VIEW latest_yearly_experience AS
SELECT * FROM yearly_experience
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, year;

CREATE OR REPLACE VIEW layer_experience AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.layer_experience x USING (result_id);

CREATE OR REPLACE VIEW latest_layer_experience AS
SELECT * FROM layer_experience
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, attachment, layer_limit, year;
