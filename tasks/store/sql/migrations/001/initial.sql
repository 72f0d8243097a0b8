-- Format 1. A released migration never changes: add the next file instead.
-- `history` is published; `confidential` never leaves the warehouse.
CREATE SCHEMA history;
CREATE SCHEMA confidential;

CREATE TABLE history.formats (format INTEGER NOT NULL, applied_at TIMESTAMP NOT NULL);

CREATE TABLE history.runs (
    run_id INTEGER NOT NULL,
    status VARCHAR NOT NULL,
    adhoc BOOLEAN NOT NULL,
    subset BOOLEAN NOT NULL,
    started_at TIMESTAMP NOT NULL,
    finished_at TIMESTAMP,
    series_computed INTEGER,
    series_reused INTEGER,
    error VARCHAR,
    config VARCHAR NOT NULL,
    config_hash VARCHAR NOT NULL,
    input_hash VARCHAR,
    version VARCHAR NOT NULL,
    method_version INTEGER NOT NULL,
    flow_run_id VARCHAR,
    budget DOUBLE NOT NULL
);

CREATE TABLE history.inputs (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    input_hash VARCHAR NOT NULL,
    rows_read BIGINT NOT NULL,
    rows_accepted BIGINT NOT NULL,
    rows_missing BIGINT NOT NULL,
    rows_filtered BIGINT NOT NULL,
    rows_rejected BIGINT NOT NULL,
    claims BIGINT NOT NULL,
    notes VARCHAR[] NOT NULL
);

CREATE TABLE history.validations (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    expectation VARCHAR NOT NULL,
    column_name VARCHAR,
    severity VARCHAR NOT NULL,
    success BOOLEAN NOT NULL,
    observed VARCHAR,
    remedy VARCHAR
);

-- A result is stored once, however many runs reach it.
CREATE TABLE history.results (
    result_id BIGINT NOT NULL,
    fingerprint VARCHAR NOT NULL,
    claim_set_id BIGINT NOT NULL,
    computed_in_run INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    series VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    reason VARCHAR,
    n BIGINT NOT NULL,
    k_reason VARCHAR,
    flags VARCHAR[] NOT NULL
);

CREATE TABLE history.run_results (
    run_id INTEGER NOT NULL,
    result_id BIGINT NOT NULL,
    release_status VARCHAR NOT NULL,
    release_id BIGINT
);

CREATE TABLE history.intervals (
    result_id BIGINT NOT NULL,
    k BIGINT NOT NULL,
    threshold DOUBLE,
    origin VARCHAR,
    recommended BOOLEAN NOT NULL,
    headline BOOLEAN NOT NULL,
    method VARCHAR NOT NULL,
    level DOUBLE NOT NULL,
    status VARCHAR NOT NULL,
    reason VARCHAR,
    gamma DOUBLE,
    gamma_lower DOUBLE,
    gamma_upper DOUBLE,
    hill DOUBLE,
    weight DOUBLE,
    rgpd_gamma DOUBLE,
    rgpd_delta DOUBLE,
    rgpd_tau DOUBLE,
    rho DOUBLE,
    w2_gpd DOUBLE,
    w2_rgpd DOUBLE,
    engine VARCHAR,
    draws BIGINT,
    n_censored BIGINT,
    gamma0 DOUBLE,
    p_two_sided DOUBLE,
    p_less DOUBLE,
    flags VARCHAR[]
);

CREATE TABLE history.risk_measures (
    result_id BIGINT NOT NULL,
    measure VARCHAR NOT NULL,
    probability DOUBLE,
    return_period DOUBLE,
    attachment DOUBLE,
    layer_limit DOUBLE,
    level DOUBLE,
    method VARCHAR,
    k BIGINT,
    basis VARCHAR,
    status VARCHAR NOT NULL,
    reason VARCHAR,
    estimate DOUBLE,
    estimate_lower DOUBLE,
    estimate_upper DOUBLE
);

-- The next three tables are only ever appended to.
CREATE TABLE history.ledger (
    release_id BIGINT NOT NULL,
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    series VARCHAR NOT NULL,
    account VARCHAR NOT NULL,
    epsilon DOUBLE NOT NULL,
    spent_on DATE NOT NULL
);

CREATE TABLE history.releases (
    release_id BIGINT NOT NULL,
    period VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    reason VARCHAR,
    calibration VARCHAR NOT NULL,
    model VARCHAR NOT NULL,
    epsilon_split VARCHAR NOT NULL,
    protects VARCHAR NOT NULL,
    holdout_share DOUBLE,
    threshold DOUBLE,
    size BIGINT,
    noisy_n BIGINT,
    gamma DOUBLE,
    gamma_lower DOUBLE,
    gamma_upper DOUBLE,
    level DOUBLE,
    rgpd_delta DOUBLE,
    rgpd_tau DOUBLE
);

CREATE TABLE history.exceedances (release_id BIGINT NOT NULL, exceedance DOUBLE NOT NULL);

-- One version of one series' claims.
CREATE TABLE confidential.claim_sets (claim_set_id BIGINT NOT NULL, digest VARCHAR NOT NULL);

CREATE TABLE confidential.claims (
    claim_set_id BIGINT NOT NULL,
    amount DOUBLE NOT NULL,
    date DATE,
    claim_id VARCHAR,
    censored BOOLEAN
);

-- `scale` can equal a claim, so it is not published with the other input figures.
CREATE TABLE confidential.profiles (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    rows BIGINT NOT NULL,
    scale DOUBLE
);

CREATE TABLE confidential.rejected_rows (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    file VARCHAR,
    line BIGINT,
    reason VARCHAR,
    column_name VARCHAR,
    value VARCHAR
);
