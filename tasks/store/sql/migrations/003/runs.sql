-- Rows from formats 1 and 2 have NULL in the new columns.
ALTER TABLE history.runs ADD COLUMN libraries VARCHAR;
ALTER TABLE history.runs ADD COLUMN pinned_at TIMESTAMP;
ALTER TABLE history.inputs ADD COLUMN delta_versions VARCHAR;
ALTER TABLE history.inputs ADD COLUMN settings_hash VARCHAR;
ALTER TABLE history.validations ADD COLUMN arguments VARCHAR;
ALTER TABLE history.changes ADD COLUMN cause VARCHAR;
ALTER TABLE history.changes ALTER COLUMN since_run DROP NOT NULL;

-- Set where a run carries a failed data set's results over: the run that had read its claims.
ALTER TABLE history.run_results ADD COLUMN stale_since INTEGER;

CREATE TABLE history.dataset_failures (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    status VARCHAR NOT NULL,
    error VARCHAR NOT NULL
);

-- What a run read of a data set, beside the claims themselves.
CREATE TABLE confidential.readings (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    source_key VARCHAR,
    columns BLOB NOT NULL,
    details BLOB NOT NULL
);
