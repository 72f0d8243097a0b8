ALTER TABLE history.runs ADD COLUMN config_file VARCHAR;
ALTER TABLE history.runs ADD COLUMN narrowed BOOLEAN DEFAULT false;
ALTER TABLE history.runs ADD COLUMN accepted_changes BOOLEAN DEFAULT false;

ALTER TABLE history.inputs ADD COLUMN source_changed_at TIMESTAMP;

-- Stored, not derived, so that it outlasts the pruning of the run that it compares with.
CREATE TABLE history.changes (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    series VARCHAR,
    change VARCHAR NOT NULL,
    detail VARCHAR,
    since_run INTEGER NOT NULL
);
