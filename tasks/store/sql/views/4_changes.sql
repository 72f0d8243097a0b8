-- A series that a run on a subset left out has neither appeared nor vanished.
CREATE OR REPLACE MACRO run_diff(earlier, later) AS TABLE
SELECT * FROM (
    SELECT
        dataset, series,
        CASE
            WHEN a.status IS NULL THEN 'appeared'
            WHEN b.status IS NULL THEN 'vanished'
            WHEN a.status <> b.status THEN 'status'
            WHEN a.gamma <> b.gamma OR a.gamma_lower <> b.gamma_lower
                OR a.gamma_upper <> b.gamma_upper THEN 'moved'
        END AS change,
        b.gamma - a.gamma AS move,
        a.status AS status_before, b.status AS status_after,
        a.n AS n_before, b.n AS n_after,
        a.gamma AS gamma_before, b.gamma AS gamma_after,
        a.gamma_lower AS lower_before, b.gamma_lower AS lower_after,
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after
    FROM (SELECT * FROM tail_index_history WHERE run_id = earlier) a
    FULL JOIN (SELECT * FROM tail_index_history WHERE run_id = later) b USING (dataset, series)
)
WHERE change IS NOT NULL
    AND NOT (change = 'appeared' AND earlier IN (SELECT run_id FROM runs WHERE subset))
    AND NOT (change = 'vanished' AND later IN (SELECT run_id FROM runs WHERE subset))
ORDER BY abs(move) DESC NULLS LAST, change, dataset, series;

CREATE OR REPLACE VIEW tail_index_by_dataset AS
SELECT t.* FROM tail_index_history t
JOIN (
    SELECT dataset, max(run_id) AS run_id
    FROM history.inputs JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc
    GROUP BY dataset
) USING (dataset, run_id)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW changes AS
SELECT * FROM history.changes ORDER BY run_id, dataset, change, series;
