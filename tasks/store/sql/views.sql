-- What users query. These go into the snapshot too, so they keep to SQL that DuckDB 1.1 knows.
CREATE OR REPLACE VIEW runs AS
SELECT * EXCLUDE (budget) FROM history.runs ORDER BY run_id;

CREATE OR REPLACE VIEW latest_run AS
SELECT * FROM runs
WHERE run_id = (SELECT max(run_id) FROM history.runs WHERE status = 'completed' AND NOT adhoc);

CREATE OR REPLACE VIEW inputs AS SELECT * FROM history.inputs;

CREATE OR REPLACE VIEW validations AS SELECT * FROM history.validations;

CREATE OR REPLACE VIEW tail_index_history AS
SELECT
    r.dataset, r.series, r.status, r.reason, r.n, i.k, i.threshold, i.method, i.level,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill, coalesce(i.flags, r.flags) AS flags,
    r.k_reason, i.engine, i.gamma0, i.p_two_sided, i.p_less,
    m.run_id, r.computed_in_run, m.release_status, m.release_id
FROM history.run_results m
JOIN history.results r USING (result_id)
LEFT JOIN (SELECT * FROM history.intervals WHERE headline) i USING (result_id);

CREATE OR REPLACE VIEW tail_index AS
SELECT * FROM tail_index_history
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW intervals AS
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.intervals i USING (result_id);

CREATE OR REPLACE VIEW latest_intervals AS
SELECT * FROM intervals WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE MACRO intervals_as_of(run) AS TABLE
SELECT * FROM intervals WHERE run_id = run;

CREATE OR REPLACE VIEW risk_measures AS
SELECT m.run_id, r.dataset, r.series, x.* EXCLUDE (result_id)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.risk_measures x USING (result_id);

CREATE OR REPLACE VIEW latest_risk_measures AS
SELECT * FROM risk_measures WHERE run_id = (SELECT run_id FROM latest_run);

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

CREATE OR REPLACE VIEW privacy_ledger AS
SELECT dataset, series, release_id, epsilon, spent_on, run_id FROM history.ledger;

CREATE OR REPLACE VIEW releases AS
SELECT
    l.release_id, l.dataset, l.series, l.epsilon, r.* EXCLUDE (release_id),
    sum(l.epsilon) OVER (PARTITION BY l.account) AS total_epsilon,
    coalesce(l.release_id = max(CASE WHEN r.status = 'released' THEN l.release_id END)
        OVER (PARTITION BY l.account), false) AS latest
FROM history.ledger l
JOIN history.releases r USING (release_id);

CREATE OR REPLACE VIEW synthetic_exceedances AS
SELECT
    r.release_id, r.dataset, r.series, r.calibration, r.epsilon, r.threshold, e.exceedance,
    r.threshold + e.exceedance AS amount, r.latest
FROM releases r
JOIN history.exceedances e USING (release_id);

CREATE OR REPLACE VIEW privacy_budget AS
SELECT
    s.dataset, s.series, s.releases, s.spent, b.budget,
    greatest(round(b.budget - s.spent, 12), 0) AS remaining, s.last_spent_on, t.release_status
FROM (
    SELECT
        arg_max(dataset, release_id) AS dataset, arg_max(series, release_id) AS series,
        count(*) AS releases, round(sum(epsilon), 12) AS spent, max(spent_on) AS last_spent_on,
        account
    FROM history.ledger GROUP BY account
) s
CROSS JOIN (SELECT budget FROM history.runs WHERE run_id = (SELECT run_id FROM latest_run)) b
LEFT JOIN (
    SELECT l.account, m.release_status
    FROM history.run_results m JOIN history.ledger l USING (release_id)
    WHERE m.run_id = (SELECT run_id FROM latest_run)
) t USING (account)
ORDER BY s.dataset, s.series;
