CREATE OR REPLACE VIEW privacy_ledger AS
SELECT
    dataset, series, release_id, epsilon, spent_on, run_id, draw_id,
    draw_id IN (SELECT draw_id FROM history.ledger_paid) AS paid
FROM history.ledger
WHERE release_id IN (SELECT release_id FROM history.releases);

CREATE OR REPLACE VIEW releases AS
WITH totals AS (
    SELECT * FROM history.ledger_totals
    QUALIFY row_number() OVER (
        PARTITION BY draw_id ORDER BY recount DESC, exported DESC, drawn DESC
    ) = 1
),
exports AS (
    SELECT exported_release AS release_id, min(exported_at) AS exported_at
    FROM history.ledger_exports GROUP BY 1
),
withdrawals AS (
    SELECT withdrawn_release AS release_id, min(withdrawn_at) AS withdrawn_at
    FROM history.ledger_withdrawals GROUP BY 1
),
-- Settings that were tried and then put back leave an earlier release standing.
standing AS (
    SELECT DISTINCT release_id, release_id AS standing_id FROM history.run_results
    WHERE run_id = (SELECT run_id FROM latest_run) AND release_status = 'current'
)
SELECT
    l.release_id, l.dataset, l.series, l.epsilon,
    r.* EXCLUDE (release_id, export_id, statistics, unit, unit_cap, may_be_named)
        REPLACE (CASE WHEN w.withdrawn_at IS NULL THEN r.status ELSE 'withdrawn' END AS status),
    t.exported AS total_epsilon,
    coalesce(l.release_id = coalesce(
        max(s.standing_id) OVER account,
        max(CASE WHEN r.status = 'released' THEN l.release_id END) OVER account
    ), false) AND w.withdrawn_at IS NULL AS latest,
    r.export_id, w.withdrawn_at, r.unit, r.unit_cap, r.statistics, x.exported_at,
    coalesce(l.exports_recorded, false) AND x.exported_at IS NULL AS refundable,
    t.drawn AS drawn_epsilon, r.may_be_named
FROM history.ledger l
JOIN history.releases r USING (release_id)
JOIN totals t USING (draw_id)
LEFT JOIN exports x USING (release_id)
LEFT JOIN withdrawals w USING (release_id)
LEFT JOIN standing s USING (release_id)
WINDOW account AS (PARTITION BY l.account);

CREATE OR REPLACE VIEW synthetic_exceedances AS
SELECT
    r.release_id, r.dataset, r.series, r.calibration, r.epsilon, r.threshold, e.exceedance,
    r.threshold + e.exceedance AS amount, r.latest
FROM releases r
JOIN history.exceedances e USING (release_id)
WHERE r.status = 'released';

CREATE OR REPLACE VIEW privacy_budget AS
WITH states AS (
    SELECT r.dataset, r.series, m.release_status, l.account
    FROM history.run_results m
    JOIN history.results r USING (result_id)
    LEFT JOIN history.ledger l USING (release_id)
    WHERE m.run_id = (SELECT run_id FROM latest_run)
)
SELECT
    s.dataset, s.series, s.releases, s.spent, b.budget,
    greatest(round(b.budget - s.spent, 12), 0) AS remaining, s.last_spent_on,
    coalesce(named.release_status, renamed.release_status) AS release_status, s.drawn_epsilon
FROM (
    SELECT
        arg_max(l.dataset, release_id) AS dataset, arg_max(l.series, release_id) AS series,
        count(*) AS releases, max(r.total_epsilon) AS spent, max(l.spent_on) AS last_spent_on,
        max(r.drawn_epsilon) AS drawn_epsilon, l.account
    FROM history.ledger l JOIN releases r USING (release_id)
    GROUP BY l.account
) s
CROSS JOIN (SELECT budget FROM history.runs WHERE run_id = (SELECT run_id FROM latest_run)) b
LEFT JOIN states named ON named.dataset = s.dataset AND named.series = s.series
LEFT JOIN (
    SELECT account, min(release_status) AS release_status FROM states GROUP BY account
) renamed ON renamed.account = s.account
ORDER BY s.dataset, s.series;
