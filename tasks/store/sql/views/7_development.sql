CREATE OR REPLACE VIEW developed_years AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.developed_years x USING (result_id);

CREATE OR REPLACE VIEW latest_developed_years AS
SELECT * FROM developed_years
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, year;
