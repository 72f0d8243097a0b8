-- Where a result has `time_flags`, the figures that rest on the claims alone are with the one that
-- it extends.
CREATE OR REPLACE VIEW risk_measures AS
WITH parts AS (
    SELECT
        m.run_id, r.dataset, r.series,
        CASE WHEN is_own THEN r.own_result_id ELSE r.result_id END AS result_id,
        list_concat(
            CASE WHEN is_own THEN r.time_flags ELSE [] END,
            CASE WHEN m.stale_since IS NULL THEN [] ELSE ['stale'] END
        ) AS added
    FROM history.run_results m
    JOIN history.results r USING (result_id), (VALUES (true), (false)) part(is_own)
    WHERE NOT is_own OR r.time_flags IS NOT NULL
)
SELECT
    run_id, dataset, series,
    x.* EXCLUDE (result_id) REPLACE (
        CASE WHEN len(added) = 0 THEN x.flags ELSE list_concat(coalesce(x.flags, []), added) END
            AS flags
    )
FROM parts JOIN history.risk_measures x USING (result_id);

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
