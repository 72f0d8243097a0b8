-- Rows from format 1 have NULL in the new columns.
ALTER TABLE history.intervals ADD COLUMN gpd_threshold DOUBLE;
ALTER TABLE history.intervals ADD COLUMN gpd_gamma DOUBLE;
ALTER TABLE history.intervals ADD COLUMN gpd_scale DOUBLE;
ALTER TABLE history.intervals ADD COLUMN gpd_p DOUBLE;

ALTER TABLE history.results ADD COLUMN robust_gamma DOUBLE;
ALTER TABLE history.results ADD COLUMN robust_lower DOUBLE;
ALTER TABLE history.results ADD COLUMN robust_upper DOUBLE;

CREATE TABLE history.second_opinions (
    result_id BIGINT NOT NULL,
    law VARCHAR NOT NULL,
    k BIGINT NOT NULL,
    threshold DOUBLE NOT NULL,
    gamma DOUBLE,
    aic DOUBLE,
    probability DOUBLE,
    quantile DOUBLE
);
