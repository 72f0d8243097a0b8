-- The paper's weighted pivotal interval at the paper's k, beside any headline.
ALTER TABLE history.results ADD COLUMN rptb_gamma DOUBLE;
ALTER TABLE history.results ADD COLUMN rptb_lower DOUBLE;
ALTER TABLE history.results ADD COLUMN rptb_upper DOUBLE;

-- Set on a result that holds only what moves with the last date, and extends the series' own.
ALTER TABLE history.results ADD COLUMN time_flags VARCHAR[];

CREATE TABLE history.tail_curves (
    result_id BIGINT NOT NULL,
    amounts FLOAT[] NOT NULL,
    chances FLOAT[] NOT NULL,
    lower FLOAT[] NOT NULL,
    upper FLOAT[] NOT NULL
);

ALTER TABLE history.risk_measures ADD COLUMN statistic VARCHAR;
ALTER TABLE history.risk_measures ADD COLUMN aggregate_limit DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN reinstatement_rates DOUBLE[];
