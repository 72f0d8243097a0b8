-- A result may extend the series' own. Under credibility it then has the headline and the prices.
-- Otherwise it has only what moves with the last date: `time_flags`, the layers and the years.
CREATE OR REPLACE VIEW tail_index_history AS
SELECT
    r.dataset, r.series, r.status, r.reason, r.n, i.k, i.threshold, i.method, i.level,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill,
    list_concat(
        list_concat(coalesce(i.flags, r.flags), coalesce(r.time_flags, [])),
        CASE WHEN m.stale_since IS NULL THEN [] ELSE ['stale'] END
    ) AS flags,
    r.k_reason, i.engine, i.gamma0, i.p_two_sided, i.p_less,
    m.run_id,
    CASE WHEN r.time_flags IS NULL THEN r.computed_in_run ELSE own.computed_in_run END
        AS computed_in_run,
    m.release_status, m.release_id,
    own.robust_gamma, own.robust_lower, own.robust_upper,
    c.group_name AS credibility_group, i.group_gamma,
    CASE WHEN c.prior_source = 'none' AND r.status = 'ok' THEN 1 ELSE i.credibility_weight END
        AS credibility_weight,
    r.development, r.undeveloped_gamma, r.undeveloped_lower, r.undeveloped_upper, m.stale_since,
    own.rptb_gamma, own.rptb_lower, own.rptb_upper
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.results own ON own.result_id = coalesce(r.own_result_id, r.result_id)
LEFT JOIN history.credibility c ON c.result_id = m.result_id
LEFT JOIN (SELECT * FROM history.intervals WHERE headline) i
    ON i.result_id = CASE WHEN r.time_flags IS NULL THEN r.result_id ELSE r.own_result_id END;

CREATE OR REPLACE VIEW tail_index AS
SELECT * FROM tail_index_history
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series;

-- Under credibility the recommended rows of `robust` come with the prior, and the rest are the
-- series' own.
CREATE OR REPLACE VIEW intervals AS
SELECT m.run_id, r.dataset, r.series, r.n, i.* EXCLUDE (result_id, stored_in)
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN all_intervals() i USING (result_id)
WHERE r.own_result_id IS NULL OR i.recommended
UNION ALL
SELECT
    m.run_id, r.dataset, r.series, r.n,
    i.* EXCLUDE (result_id, stored_in) REPLACE (
        CASE WHEN i.headline THEN list_concat(i.flags, coalesce(r.time_flags, [])) ELSE i.flags END
            AS flags
    )
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN all_intervals() i ON i.result_id = r.own_result_id
WHERE r.time_flags IS NOT NULL OR NOT (i.recommended AND i.method = 'robust');

CREATE OR REPLACE VIEW latest_intervals AS
SELECT * FROM intervals WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE MACRO intervals_as_of(run) AS TABLE
SELECT * FROM intervals WHERE run_id = run;

CREATE OR REPLACE VIEW second_opinions AS
SELECT
    m.run_id, r.dataset, r.series, o.law, o.k, o.threshold, o.gamma, o.aic,
    o.aic - min(o.aic) OVER (PARTITION BY m.run_id, r.dataset, r.series) AS aic_above_best,
    o.probability, o.quantile
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN history.second_opinions o ON o.result_id = coalesce(r.own_result_id, r.result_id);

CREATE OR REPLACE VIEW latest_second_opinions AS
SELECT * FROM second_opinions
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, aic;

CREATE OR REPLACE VIEW tail_curve AS
SELECT
    m.run_id, r.dataset, r.series, unnest(t.amounts) AS amount,
    unnest(t.chances) AS tail_probability, unnest(t.lower) AS tail_probability_lower,
    unnest(t.upper) AS tail_probability_upper
FROM history.run_results m
JOIN history.results r ON r.result_id = m.result_id
JOIN history.tail_curves t
    ON t.result_id = CASE WHEN r.time_flags IS NULL THEN r.result_id ELSE r.own_result_id END;

CREATE OR REPLACE VIEW latest_tail_curve AS
SELECT * FROM tail_curve
WHERE run_id = (SELECT run_id FROM latest_run)
ORDER BY dataset, series, amount;
