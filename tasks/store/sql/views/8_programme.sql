CREATE OR REPLACE VIEW programme AS
SELECT * REPLACE (
    CASE WHEN stale_since IS NULL THEN flags ELSE list_concat(flags, ['stale']) END AS flags
)
FROM history.programme;

CREATE OR REPLACE VIEW latest_programme AS
SELECT * FROM programme
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, layer_no NULLS FIRST, part, measure, probability;

CREATE OR REPLACE VIEW programme_curve AS SELECT * FROM history.programme_curve;

CREATE OR REPLACE VIEW latest_programme_curve AS
SELECT * FROM programme_curve
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, part, return_period;

CREATE OR REPLACE VIEW programme_shares AS
SELECT s.*, s.share * p.estimate AS amount
FROM history.programme_shares s
JOIN history.programme p USING (run_id, dataset, part, measure)
WHERE s.probability IS NOT DISTINCT FROM p.probability;

CREATE OR REPLACE VIEW latest_programme_shares AS
SELECT * FROM programme_shares
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, part, measure, probability, share DESC, series;
