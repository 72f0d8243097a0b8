-- Rows from format 1 have NULL in the new columns.
ALTER TABLE history.risk_measures ADD COLUMN gamma DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN flags VARCHAR[];
ALTER TABLE history.risk_measures ADD COLUMN observed DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN observed_count BIGINT;
ALTER TABLE history.risk_measures ADD COLUMN expected_count DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN reinstatements BIGINT;
ALTER TABLE history.risk_measures ADD COLUMN aggregate_deductible DOUBLE;
ALTER TABLE history.risk_measures ADD COLUMN max_loss DOUBLE;

CREATE TABLE history.yearly_experience (
    result_id BIGINT NOT NULL,
    year INTEGER NOT NULL,
    share_of_year DOUBLE NOT NULL,
    exposure DOUBLE NOT NULL,
    claims BIGINT NOT NULL,
    expected_claims DOUBLE NOT NULL,
    exceedances BIGINT,
    expected_exceedances DOUBLE,
    flags VARCHAR[] NOT NULL
);
