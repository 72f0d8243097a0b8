-- Under credibility a result holds only what moves with the group, and extends the series' own.
ALTER TABLE history.results ADD COLUMN own_result_id BIGINT;

ALTER TABLE history.intervals ADD COLUMN group_gamma DOUBLE;
ALTER TABLE history.intervals ADD COLUMN credibility_weight DOUBLE;

CREATE TABLE history.credibility (
    result_id BIGINT NOT NULL,
    group_name VARCHAR NOT NULL,
    prior_source VARCHAR NOT NULL,
    members BIGINT,
    centre DOUBLE,
    spread DOUBLE,
    p_same DOUBLE
);
