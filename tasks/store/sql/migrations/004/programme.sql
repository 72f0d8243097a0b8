-- A book's results belong to the run, as they move with any of its series.
CREATE TABLE history.programme (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    part VARCHAR NOT NULL,
    measure VARCHAR NOT NULL,
    probability DOUBLE,
    estimate DOUBLE,
    estimate_lower DOUBLE,
    estimate_upper DOUBLE,
    observed DOUBLE,
    statistic VARCHAR,
    status VARCHAR NOT NULL,
    reason VARCHAR,
    flags VARCHAR[] NOT NULL,
    worst_year DOUBLE,
    layer_no INTEGER,
    attachment DOUBLE,
    layer_limit DOUBLE,
    reinstatements INTEGER,
    aggregate_deductible DOUBLE,
    aggregate_limit DOUBLE,
    reinstatement_rate DOUBLE,
    reinstatement_rates DOUBLE[],
    premium DOUBLE,
    premium_lower DOUBLE,
    premium_upper DOUBLE,
    reinstatement_premium DOUBLE,
    rate_on_line DOUBLE,
    chance_hit DOUBLE,
    chance_exhausted DOUBLE,
    level DOUBLE,
    method VARCHAR,
    k INTEGER,
    gamma DOUBLE,
    max_loss DOUBLE,
    stale_since INTEGER
);

CREATE TABLE history.programme_curve (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    part VARCHAR NOT NULL,
    return_period DOUBLE NOT NULL,
    estimate DOUBLE NOT NULL,
    estimate_lower DOUBLE NOT NULL,
    estimate_upper DOUBLE NOT NULL
);

CREATE TABLE history.programme_shares (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    series VARCHAR NOT NULL,
    part VARCHAR NOT NULL,
    measure VARCHAR NOT NULL,
    probability DOUBLE,
    share DOUBLE NOT NULL
);
