-- A claim as reported, with its amounts and statuses at the anniversaries before `valued_on`.
-- Other claims stay in `claims`: five more empty columns would double the time to store them.
CREATE TABLE confidential.developing_claims (
    claim_set_id BIGINT NOT NULL,
    amount DOUBLE NOT NULL,
    date DATE,
    claim_id VARCHAR,
    censored BOOLEAN,
    open BOOLEAN,
    claim_limit DOUBLE,
    valued_on DATE,
    past_amounts DOUBLE[],
    past_open BOOLEAN[]
);

ALTER TABLE history.results ADD COLUMN development VARCHAR;
ALTER TABLE history.results ADD COLUMN undeveloped_gamma DOUBLE;
ALTER TABLE history.results ADD COLUMN undeveloped_lower DOUBLE;
ALTER TABLE history.results ADD COLUMN undeveloped_upper DOUBLE;

ALTER TABLE history.risk_measures ADD COLUMN undeveloped_estimate DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN undeveloped_lower DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN undeveloped_upper DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN undeveloped_observed DOUBLE;

CREATE TABLE history.developed_years (
    result_id BIGINT NOT NULL,
    year INTEGER NOT NULL,
    reported_count BIGINT NOT NULL,
    open_count BIGINT NOT NULL,
    reported_cost DOUBLE NOT NULL,
    developed_count DOUBLE NOT NULL,
    developed_cost DOUBLE NOT NULL,
    developed_cost_lower DOUBLE,
    developed_cost_upper DOUBLE
);
