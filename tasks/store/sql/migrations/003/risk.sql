-- Rows from formats 1 and 2 have NULL in the new columns.
ALTER TABLE history.risk_measures ADD COLUMN estimate_mean DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN reinstatement_rate DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN premium DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN premium_lower DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN premium_upper DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN year_variation DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN trend DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN estimate_with_trend DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN after_limits BOOLEAN;
ALTER TABLE history.risk_measures ADD COLUMN next_count_low BIGINT;
ALTER TABLE history.risk_measures ADD COLUMN next_count_high BIGINT;

-- The model's figures are approximate, and single precision keeps this large table small.
CREATE TABLE history.layer_experience (
    result_id BIGINT NOT NULL,
    attachment DOUBLE NOT NULL,
    layer_limit DOUBLE,
    year INTEGER NOT NULL,
    cost DOUBLE NOT NULL,
    expected_cost FLOAT NOT NULL,
    low_cost FLOAT NOT NULL,
    high_cost FLOAT NOT NULL
);
