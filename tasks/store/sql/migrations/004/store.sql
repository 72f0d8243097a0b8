-- The snapshots that this warehouse made, and may add to.
CREATE TABLE confidential.snapshots (stamp VARCHAR NOT NULL);

-- A series' sets of claims share their rows. The rows stand under the id of the first such set, the
-- base. A row is in the sets from `added_in` up to before `removed_in`; NULL is no bound.
ALTER TABLE confidential.claim_sets ADD COLUMN base_set_id BIGINT;
ALTER TABLE confidential.claims ADD COLUMN added_in BIGINT;
ALTER TABLE confidential.claims ADD COLUMN removed_in BIGINT;
ALTER TABLE confidential.developing_claims ADD COLUMN added_in BIGINT;
ALTER TABLE confidential.developing_claims ADD COLUMN removed_in BIGINT;

ALTER TABLE confidential.claims ADD COLUMN event VARCHAR;
ALTER TABLE confidential.developing_claims ADD COLUMN event VARCHAR;

-- A result's intervals at this k are the same as those that stand under an earlier result's id.
CREATE TABLE history.shared_intervals (
    stored_in BIGINT NOT NULL,
    k BIGINT NOT NULL,
    result_id BIGINT NOT NULL
);

-- Formats 1 and 2 kept no hash of a data set's settings. That of the whole config stands in.
UPDATE history.inputs i SET settings_hash = left(config_hash, 16)
FROM history.runs r WHERE r.run_id = i.run_id AND settings_hash IS NULL;
