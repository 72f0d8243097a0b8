CREATE OR REPLACE MACRO last_good_runs(run) AS TABLE
SELECT dataset, max(run_id) AS since_run
FROM history.inputs ANTI JOIN history.dataset_failures USING (run_id, dataset)
JOIN history.runs USING (run_id)
WHERE status = 'completed' AND NOT adhoc AND run_id < run
GROUP BY dataset;

-- What each run read of a data set, and how. `pricing` moves prices, and leaves γ alone.
CREATE OR REPLACE MACRO dataset_origins() AS TABLE
SELECT
    run_id, dataset,
    {source: i.input_hash, settings: i.settings_hash, method: u.method_version} AS origin,
    concat(u.shared_risk, json_extract(u.own, '$.risk')::VARCHAR) AS pricing
FROM history.inputs i
JOIN (
    SELECT
        run_id, method_version, unnest(json_extract(config, '$.datasets[*]')) AS own,
        json_extract(config, ['$.risk.counts', '$.risk.trend', '$.risk.policy_limits'])::VARCHAR
            AS shared_risk
    FROM history.runs
) u USING (run_id)
WHERE json_extract_string(u.own, '$.name') = dataset;

CREATE OR REPLACE MACRO series_origins(run) AS TABLE
SELECT t.*, r.claim_set_id AS claims, d.origin, d.pricing
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN tail_index_history t ON t.dataset = r.dataset AND t.series = r.series
JOIN dataset_origins() d ON d.run_id = coalesce(m.stale_since, m.run_id) AND d.dataset = r.dataset
WHERE m.run_id = run AND t.run_id = run;

-- Where the source is the same, it is a setting or the reader that made other claims of it.
CREATE OR REPLACE MACRO cause_of(a, b, other_claims, other_settings) AS coalesce(
    nullif(
        concat_ws(
            ', ',
            CASE WHEN other_claims AND (
                a.source <> b.source OR (a.settings = b.settings AND a.method = b.method)
            ) IS NOT false THEN 'claims' END,
            CASE WHEN other_settings OR a.settings <> b.settings THEN 'settings' END,
            CASE WHEN a.method <> b.method THEN 'method' END
        ),
        ''
    ),
    'other_series'
);

-- Every series of either run. One that a run on a subset left out has neither come nor gone.
CREATE OR REPLACE MACRO series_diff(earlier, later) AS TABLE
SELECT
    p.* EXCLUDE (origin_before, origin_after, other_claims, other_pricing),
    CASE WHEN coalesce(origin_before, a.origin) IS NULL OR coalesce(origin_after, b.origin) IS NULL
        THEN 'settings'  -- only one of the runs has the data set
        ELSE cause_of(
            coalesce(origin_before, a.origin), coalesce(origin_after, b.origin), other_claims, false
        )
    END AS cause,
    cause_of(origin_before, origin_after, other_claims, other_pricing) AS price_cause
FROM (
    SELECT
        dataset, series,
        a.status AS status_before, b.status AS status_after,
        a.n AS n_before, b.n AS n_after,
        a.gamma AS gamma_before, b.gamma AS gamma_after,
        a.gamma_lower AS lower_before, b.gamma_lower AS lower_after,
        a.gamma_upper AS upper_before, b.gamma_upper AS upper_after,
        a.flags AS flags_before, b.flags AS flags_after,
        a.threshold AS threshold_before, b.threshold / a.threshold AS threshold_ratio,
        a.origin AS origin_before, b.origin AS origin_after,
        a.claims IS DISTINCT FROM b.claims AS other_claims, a.pricing <> b.pricing AS other_pricing
    FROM series_origins(earlier) a FULL JOIN series_origins(later) b USING (dataset, series)
) p
LEFT JOIN (SELECT * FROM dataset_origins() WHERE run_id = earlier) a ON a.dataset = p.dataset
LEFT JOIN (SELECT * FROM dataset_origins() WHERE run_id = later) b ON b.dataset = p.dataset
WHERE (status_before IS NOT NULL OR earlier NOT IN (SELECT run_id FROM runs WHERE subset))
    AND (status_after IS NOT NULL OR later NOT IN (SELECT run_id FROM runs WHERE subset));

-- What makes two runs' rows the same price.
CREATE OR REPLACE MACRO price_of(r, whose) AS {
    part: whose, measure: r.measure, probability: r.probability, return_period: r.return_period,
    attachment: r.attachment, layer_limit: r.layer_limit, reinstatements: r.reinstatements::BIGINT,
    aggregate_deductible: r.aggregate_deductible, aggregate_limit: r.aggregate_limit,
    reinstatement_rate: r.reinstatement_rate, reinstatement_rates: r.reinstatement_rates
};

-- A layer is quoted per year and after its terms, or per claim where the claim rate is unknown.
CREATE OR REPLACE MACRO prices_with_roles(run) AS TABLE
SELECT * EXCLUDE (levels, yearly, has_terms, asks_more), CASE
    WHEN measure = 'quantile' AND levels = [0.99, 0.999]
        OR measure = 'expected_shortfall' AND levels = [0.99]
        THEN CASE WHEN asks_more THEN 'unasked' ELSE 'default' END
    WHEN attachment IS NULL THEN 'quoted'
    WHEN (measure = 'layer_per_claim') = yearly OR measure = 'layer_per_year' AND has_terms
        THEN 'detail'
    WHEN measure = 'annual_loss_quantile' THEN 'beside'
    ELSE 'quoted'
END AS role
FROM (
    SELECT
        *,
        price_of(r, NULL::VARCHAR) AS price,
        list_sort(list(probability) OVER (PARTITION BY dataset, series, measure)) AS levels,
        bool_or(measure = 'layer_per_year' AND coalesce(estimate, observed) IS NOT NULL)
            OVER of_layer AS yearly,
        bool_or(measure = 'annual_loss') OVER of_layer AS has_terms,
        bool_or(coalesce(attachment, return_period) IS NOT NULL AND estimate IS NOT NULL)
            OVER (PARTITION BY dataset, series) AS asks_more
    FROM risk_measures r
    WHERE run_id = run
    WINDOW of_layer AS (PARTITION BY dataset, series, attachment, layer_limit)
);

CREATE OR REPLACE MACRO ratio_of(now, was) AS
CASE WHEN was = 0 THEN 'infinity'::DOUBLE ELSE now / was END;

-- Small claims lower every figure per claim, and move no cost. `growth` takes that fall out.
CREATE OR REPLACE MACRO undiluted_move(ratio, growth) AS
greatest(ratio - 1, 1 - ratio * greatest(growth, 1), 0);

CREATE OR REPLACE MACRO series_price_diff(earlier, later) AS TABLE
SELECT
    dataset, series, price, estimate_before, estimate_after, ratio, largest,
    CASE
        -- It stands for the size of the large claims, which a layer may hardly feel.
        WHEN role = 'unasked'
            THEN least(abs(ratio - 1), coalesce(undiluted_move(threshold_ratio, growth), 0))
        WHEN price.measure = 'layer_per_claim' THEN undiluted_move(ratio, growth)
        ELSE abs(ratio - 1)
    END AS counted_move,
    price_cause AS cause
FROM (
    SELECT
        dataset, series, b.price, b.role, s.threshold_ratio, s.price_cause,
        a.estimate AS estimate_before, b.estimate AS estimate_after,
        ratio_of(b.estimate, a.estimate) AS ratio,
        s.n_after / s.n_before AS growth,
        greatest(a.estimate, b.estimate)
            * CASE WHEN b.measure = 'layer_per_claim' THEN s.n_after ELSE 1 END AS largest
    FROM prices_with_roles(earlier) a
    JOIN prices_with_roles(later) b USING (dataset, series)
    JOIN series_diff(earlier, later) s USING (dataset, series)
    WHERE a.price IS NOT DISTINCT FROM b.price AND a.estimate <> b.estimate AND b.role <> 'detail'
        AND (b.role <> 'unasked' OR b.measure = 'quantile' AND b.probability = 0.99)
);

CREATE OR REPLACE MACRO programme_origins(run) AS TABLE
SELECT p.dataset, price_of(p, p.part) AS price, p.estimate, d.origin, d.pricing
FROM (SELECT *, NULL::DOUBLE AS return_period FROM history.programme WHERE run_id = run) p
JOIN dataset_origins() d ON d.run_id = coalesce(p.stale_since, p.run_id) AND d.dataset = p.dataset;

-- A programme's rows have no series.
CREATE OR REPLACE MACRO price_diff(earlier, later) AS TABLE
SELECT
    dataset, series, price, estimate_before, estimate_after, ratio - 1 AS move,
    CASE WHEN largest < 0.001 * coalesce(price.layer_limit, price.attachment) THEN 0
        ELSE counted_move END AS counted_move,
    cause
FROM (
    SELECT * FROM series_price_diff(earlier, later)
    UNION ALL
    SELECT
        dataset, NULL, b.price, a.estimate, b.estimate, ratio_of(b.estimate, a.estimate),
        greatest(a.estimate, b.estimate), abs(ratio_of(b.estimate, a.estimate) - 1),
        cause_of(a.origin, b.origin, a.origin.source <> b.origin.source, a.pricing <> b.pricing)
    FROM programme_origins(earlier) a JOIN programme_origins(later) b USING (dataset)
    WHERE a.price IS NOT DISTINCT FROM b.price AND a.estimate <> b.estimate
);

CREATE OR REPLACE MACRO run_diff(earlier, later) AS TABLE
SELECT * FROM (
    SELECT
        dataset, series,
        CASE
            WHEN status_before IS NULL AND status_after IS NOT NULL THEN 'appeared'
            WHEN status_after IS NULL AND status_before IS NOT NULL THEN 'vanished'
            WHEN status_before <> status_after THEN 'status'
            -- Amounts in another unit give the same γ, but for rounding.
            WHEN greatest(
                abs(gamma_after - gamma_before), abs(lower_after - lower_before),
                abs(upper_after - upper_before)
            ) > 1e-9 THEN 'moved'
            WHEN price_move IS NOT NULL THEN 'price_moved'
        END AS change,
        CASE WHEN abs(gamma_after - gamma_before) <= 1e-9 THEN 0 ELSE gamma_after - gamma_before END
            AS move,
        status_before, status_after, n_before, n_after, gamma_before, gamma_after,
        lower_before, lower_after, upper_before, upper_after,
        coalesce(p.cause, s.cause) AS cause, price_move
    FROM series_diff(earlier, later) s
    FULL JOIN (
        SELECT dataset, series, any_value(cause) AS cause, arg_max(move, counted_move) AS price_move
        FROM price_diff(earlier, later) WHERE counted_move > 1e-9 GROUP BY dataset, series
    ) p USING (dataset, series)
)
WHERE change IS NOT NULL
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
