-- The budget is charged by the export, a draw at a time. tasks/release/ledger explains the columns.
CREATE TABLE history.ledger_draws (
    draw_id BIGINT NOT NULL,
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    amount_column VARCHAR NOT NULL,
    epsilon DOUBLE NOT NULL,
    drawn_on DATE NOT NULL,
    settings VARCHAR NOT NULL,
    calendar VARCHAR NOT NULL,
    first_day DATE NOT NULL,
    last_day DATE NOT NULL,
    window_years DOUBLE,
    delta DOUBLE,
    obstacle VARCHAR
);

CREATE TABLE history.ledger_paid (draw_id BIGINT NOT NULL);

-- The most that exports, and that all draws, may have cost a claim of a draw. The latest holds.
DROP TABLE history.ledger_totals;
CREATE TABLE history.ledger_totals (
    recount INTEGER NOT NULL,
    draw_id BIGINT NOT NULL,
    exported DOUBLE NOT NULL,
    drawn DOUBLE NOT NULL
);

ALTER TABLE history.ledger ADD COLUMN draw_id BIGINT;
ALTER TABLE history.releases ADD COLUMN may_be_named BOOLEAN;
ALTER TABLE history.ledger_withdrawals ADD COLUMN redraw BOOLEAN;
ALTER TABLE history.release_configs ADD COLUMN source VARCHAR;
ALTER TABLE history.release_configs ADD COLUMN in_default_store BOOLEAN;

-- Each data set of each earlier run, and of the pruned runs of format 1 that drew.
CREATE TEMP TABLE earlier_datasets AS
SELECT run_id, keys ->> 'name' AS dataset, keys, config -> 'release' AS release
FROM (
    SELECT run_id, config, unnest(json_extract(config, '$.datasets[*]')) AS keys
    FROM (
        SELECT run_id, config FROM history.runs WHERE NOT adhoc AND status = 'completed'
        UNION
        SELECT spent_in_run, config FROM history.ledger_configs
        WHERE spent_in_run NOT IN (SELECT run_id FROM history.runs)
    )
)
QUALIFY row_number() OVER (PARTITION BY run_id, dataset ORDER BY keys) = 1;

-- What is known of each release: its definition, and the config of a run that had that definition.
-- `is_sure` is false where a later run's config stands in, or none is left.
CREATE TEMP TABLE earlier_releases AS
WITH witnesses AS (
    SELECT definition_id, min(run_id) AS run_id
    FROM history.release_configs JOIN earlier_datasets USING (run_id, dataset) GROUP BY 1
),
known AS (
    SELECT
        l.*, r.calibration, r.holdout_share, r.unit, r.unit_cap, r.status, r.noisy_n, definition,
        coalesce(own.keys, alike.keys) AS keys, coalesce(own.release, alike.release) AS release,
        NOT coalesce(c.assumed, (definition ->> 'assumed')::BOOLEAN, false) AS is_sure,
        -- Earlier versions could use a run's id again after a restore.
        row_number() OVER (
            PARTITION BY l.run_id, spent_on, l.dataset, series ORDER BY release_id
        ) AS repeat
    FROM history.ledger l
    JOIN history.releases r USING (release_id)
    LEFT JOIN history.ledger_charges USING (release_id)
    LEFT JOIN history.ledger_definitions USING (definition_id)
    LEFT JOIN witnesses w USING (definition_id)
    LEFT JOIN history.ledger_configs c ON c.spent_in_run = l.run_id AND c.dataset = l.dataset
    LEFT JOIN earlier_datasets own ON own.run_id = l.run_id AND own.dataset = l.dataset
    LEFT JOIN earlier_datasets alike ON alike.run_id = w.run_id AND alike.dataset = l.dataset
),
placed AS (
    SELECT
        *,
        CASE
            WHEN coalesce(json_array_length(definition, 'wide_columns'), 0) > 1
                OR json_array_length(keys, 'amount') > 1
                -- With its own config pruned, a wide layout shows by the columns of another's.
                OR (keys IS NULL AND lower(string_split(series, ' / ')[-1]) IN (
                    SELECT lower(unnest(other.keys ->> '$.amount[*]')) FROM earlier_datasets other
                ))
            THEN lower(string_split(series, ' / ')[-1]) ELSE ''
        END AS amount_column,
        (definition ->> 'listed') IS NOT NULL OR coalesce(
            json_array_length(definition, 'series_columns'), json_array_length(keys, 'series'), 1
        ) = 0 AS is_listed
    FROM known
)
SELECT
    * EXCLUDE (draw_id),
    min(release_id) OVER (PARTITION BY run_id, spent_on, dataset, repeat, amount_column) AS draw_id
FROM placed;

UPDATE history.ledger l SET draw_id = e.draw_id
FROM earlier_releases e WHERE e.release_id = l.release_id;

-- An unlisted series had no threshold. It may go if it has gone before, or is far above today's.
UPDATE history.releases r
SET may_be_named = is_listed
    OR coalesce(e.noisy_n * e.epsilon >= 500 * coalesce(e.unit_cap, 1), false)
    OR e.release_id IN (SELECT exported_release FROM history.ledger_exports)
FROM earlier_releases e WHERE e.release_id = r.release_id AND e.status = 'released';

-- Formats 1 and 2 recorded no exports, so any of their draws may have left.
INSERT INTO history.ledger_paid
SELECT DISTINCT draw_id FROM earlier_releases
WHERE exports_recorded IS NULL OR release_id IN (SELECT exported_release FROM history.ledger_exports)
ORDER BY 1;

INSERT INTO history.ledger_draws BY NAME
WITH draws AS (
    SELECT
        *,
        -- A date window is the last of a definition's conditions.
        CASE WHEN is_sure AND unit IS NULL AND NOT coalesce(
            lower(keys ->> 'date') = lower(keys ->> '$.development.valuation'), false
        ) THEN
            CASE
                WHEN definition IS NULL THEN CASE WHEN (keys ->> 'combine') IS NULL THEN json_object(
                    'column', keys -> 'date', 'min', keys -> 'date_from', 'max', keys -> 'date_to'
                ) END
                WHEN (definition -> '$.measured.combine') IS NULL AND coalesce(
                    definition ->> '$.measured.date_from', definition ->> '$.measured.date_to'
                ) IS NOT NULL THEN definition -> '$.conditions[#-1]'
            END
        END AS dates,
        -- A draw goes on standing only if it is paid for, and was of the whole data set. Another
        -- is drawn again at no cost, under today's checks.
        is_sure AND draw_id IN (FROM history.ledger_paid) AND (run_id, dataset) NOT IN (
            SELECT (run_id, dataset) FROM history.run_results JOIN history.results USING (result_id)
            WHERE release_status = 'current'
        ) AS stands
    FROM earlier_releases WHERE release_id = draw_id
),
dated AS (
    SELECT *, (dates ->> 'min')::DATE AS first_day, (dates ->> 'max')::DATE AS last_day FROM draws
)
SELECT
    draw_id, run_id, dataset, amount_column, epsilon, spent_on AS drawn_on,
    json_merge_patch(coalesce(keys, '{}'), json_object(
        'its source', CASE WHEN stands THEN coalesce(
            definition ->> 'source', array_to_string(keys ->> '$.path[*]', ', ')
        ) END,
        'development', NULL,
        'release.calibration', calibration, 'release.unit', unit,
        'release.unit_cap', coalesce(unit_cap, 1),
        'release.holdout_share', coalesce(holdout_share, (release ->> 'holdout_share')::DOUBLE),
        'release.model', release -> 'model', 'release.level', release -> 'level',
        'release.threshold', release -> 'threshold', 'release.gamma', release -> 'gamma',
        'release.k', release -> 'k', 'release.delta', release -> 'delta',
        'release.tau', release -> 'tau',
        'release.series', list_sort((definition -> 'listed')::VARCHAR[]),
        'release.currency', definition -> 'currency',
        'release.index_date', definition -> 'index_date'
    ), CASE WHEN (keys ->> 'development') IS NULL THEN '{}' ELSE json_object('development', json_object(
        'valuation', keys -> '$.development.valuation', 'as_of', keys -> '$.development.as_of'
    )) END) AS settings,
    CASE WHEN coalesce(first_day, last_day) IS NULL THEN '' ELSE concat_ws(
        ' ', lower(dates ->> 'column'),
        coalesce(keys ->> 'timezone', definition ->> '$.measured.timezone', 'as written')
    ) END AS calendar,
    coalesce(first_day, DATE '0001-01-01') AS first_day,
    coalesce(last_day, DATE '9999-12-31') AS last_day,
    CASE WHEN year(last_day) < year(spent_on) THEN round((last_day - first_day + 1) / 365.25, 2) END
        AS window_years,
    CASE WHEN is_listed THEN 0 END AS delta,
    (
        SELECT 'Its claims repeated when it was drawn. Make one claim of them with `id` and `combine`.'
        FROM history.inputs i
        WHERE i.run_id = dated.run_id AND i.dataset = dated.dataset AND regexp_matches(
            array_to_string(i.notes, ' '), 'repeats an earlier id|rows are equal in every cell'
        )
    ) AS obstacle
FROM dated ORDER BY draw_id;

-- Plain sums, which hold until the next run or export counts by the rule.
INSERT INTO history.ledger_totals
SELECT
    0, draw_id,
    round(sum(CASE WHEN draw_id IN (FROM history.ledger_paid) THEN epsilon ELSE 0 END) OVER (), 9),
    round(sum(epsilon) OVER (), 9)
FROM history.ledger_draws ORDER BY draw_id;

UPDATE history.ledger_withdrawals SET redraw = redraw_after > 0;
ALTER TABLE history.ledger_withdrawals DROP COLUMN redraw_after;
ALTER TABLE history.ledger_withdrawals DROP COLUMN erased;

UPDATE history.release_configs c SET source = definition ->> 'source'
FROM history.ledger_definitions d WHERE d.definition_id = c.definition_id;
ALTER TABLE history.release_configs DROP COLUMN definition_id;
INSERT INTO history.release_configs BY NAME
SELECT run_id, dataset, []::VARCHAR[] AS notes FROM earlier_datasets
WHERE run_id IN (SELECT run_id FROM history.runs EXCEPT SELECT run_id FROM history.release_configs);
-- Not recorded. An export also asks whether the store's folder has the default name.
UPDATE history.release_configs SET in_default_store = true;

UPDATE history.runs SET config = json_merge_patch(config, '{"release": {"same_claims": null}}')
WHERE json_exists(config, '$.release.same_claims');

DROP TABLE earlier_datasets;
DROP TABLE earlier_releases;
DROP TABLE history.ledger_definitions;
DROP TABLE history.ledger_charges;
DROP TABLE history.ledger_counts;
DROP TABLE history.ledger_links;
DROP TABLE history.ledger_configs;
DROP TABLE confidential.ledger_claims;
