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
