CREATE OR REPLACE MACRO tail_index_origins() AS TABLE
SELECT t.*, {
    claims: r.claim_set_id, source: i.input_hash, settings: i.settings_hash, method: u.method_version
} AS origin
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN tail_index_history t ON t.run_id = m.run_id AND t.dataset = r.dataset AND t.series = r.series
LEFT JOIN history.inputs i ON i.run_id = coalesce(m.stale_since, m.run_id) AND i.dataset = r.dataset
LEFT JOIN history.runs u ON u.run_id = i.run_id;

-- That of a series which the run does not have.
CREATE OR REPLACE MACRO dataset_origin(run, name) AS (
    SELECT {
        claims: NULL::BIGINT, source: any_value(i.input_hash),
        settings: coalesce(any_value(i.settings_hash), CASE WHEN count(i.run_id) = 0 THEN '' END),
        method: any_value(u.method_version)
    }
    FROM history.runs u LEFT JOIN history.inputs i ON i.run_id = u.run_id AND i.dataset = name
    WHERE u.run_id = run
);

-- Where the source is the same, it is a setting or the reader that made other claims of it.
CREATE OR REPLACE MACRO change_cause(a, b) AS coalesce(
    nullif(
        concat_ws(
            ', ',
            CASE WHEN a.claims IS DISTINCT FROM b.claims AND (
                a.source <> b.source OR (a.settings = b.settings AND a.method = b.method)
            ) IS NOT false THEN 'claims' END,
            CASE WHEN a.settings <> b.settings THEN 'settings' END,
            CASE WHEN a.method <> b.method THEN 'method' END
        ),
        ''
    ),
    'other_series'
);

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
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after,
        change_cause(
            coalesce(a.origin, dataset_origin(earlier, dataset)),
            coalesce(b.origin, dataset_origin(later, dataset))
        ) AS cause
    FROM (SELECT * FROM tail_index_origins() WHERE run_id = earlier) a
    FULL JOIN (SELECT * FROM tail_index_origins() WHERE run_id = later) b USING (dataset, series)
)
WHERE change IS NOT NULL
    AND NOT (change = 'appeared' AND earlier IN (SELECT run_id FROM runs WHERE subset))
    AND NOT (change = 'vanished' AND later IN (SELECT run_id FROM runs WHERE subset))
ORDER BY abs(move) DESC NULLS LAST, change, dataset, series;

CREATE OR REPLACE VIEW tail_index_by_dataset AS
SELECT t.* FROM tail_index_history t
JOIN (
    SELECT dataset, max(run_id) AS run_id
    FROM (
        SELECT run_id, dataset FROM history.inputs
        UNION SELECT run_id, dataset FROM history.dataset_failures
    ) JOIN history.runs USING (run_id)
    WHERE status = 'completed' AND NOT adhoc
    GROUP BY dataset
) USING (dataset, run_id)
ORDER BY dataset, series;

CREATE OR REPLACE VIEW changes AS
SELECT * FROM history.changes ORDER BY run_id, dataset, change, series;
