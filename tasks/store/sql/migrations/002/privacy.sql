ALTER TABLE history.releases ADD COLUMN statistics VARCHAR;
ALTER TABLE history.releases ADD COLUMN unit VARCHAR;
ALTER TABLE history.releases ADD COLUMN unit_cap INTEGER;

-- The id under which a release is exported. It is random; for a release of format 1, it comes from
-- the noisy values that are exported with it, so that every copy of a store gives the same.
ALTER TABLE history.releases ADD COLUMN export_id BIGINT;
UPDATE history.releases r
SET export_id = 100000000000000 + CAST('0x' || left(e.digest, 15) AS BIGINT) % 900000000000000
FROM (
    SELECT release_id, md5(concat_ws(' ', account, min(exceedance), max(exceedance))) AS digest
    FROM history.exceedances JOIN history.ledger USING (release_id) GROUP BY release_id, account
) e
WHERE e.release_id = r.release_id;

-- The ledger_ tables are only ever appended to. tasks/release/ledger explains their columns.
CREATE TABLE history.ledger_definitions (
    definition_id VARCHAR NOT NULL,
    definition VARCHAR NOT NULL
);

CREATE TABLE history.ledger_charges (
    release_id BIGINT NOT NULL,
    definition_id VARCHAR NOT NULL,
    grouping_total DOUBLE NOT NULL
);

-- An account's largest claim_total is the one that holds.
CREATE TABLE history.ledger_totals (account VARCHAR NOT NULL, claim_total DOUBLE NOT NULL);

CREATE TABLE history.ledger_links (
    kind VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    other VARCHAR NOT NULL
);

CREATE TABLE history.ledger_withdrawals (
    withdrawn_release BIGINT NOT NULL,
    withdrawn_at TIMESTAMP NOT NULL,
    redraw_after BIGINT NOT NULL
);

-- What the config said of each data set, for the runs that were not ad hoc.
CREATE TABLE history.release_configs (
    run_id INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    definition_id VARCHAR NOT NULL,
    file_digest VARCHAR,
    notes VARCHAR[] NOT NULL
);

-- Format 1 did not record what a release measured. The run that drew it says, or if that was
-- pruned, the next run that has its series.
CREATE TEMP TABLE witnesses AS
SELECT
    l.release_id, l.run_id AS spent_in_run, l.dataset, min(m.run_id) AS run_id,
    arg_min(r.claim_set_id, m.run_id) AS claim_set_id
FROM history.ledger l
JOIN history.ledger same USING (account)
JOIN history.run_results m ON m.release_id = same.release_id AND m.run_id >= l.run_id
JOIN history.results r USING (result_id)
WHERE m.run_id IN (SELECT run_id FROM history.runs WHERE NOT adhoc)
GROUP BY l.release_id, l.run_id, l.dataset;

CREATE TABLE history.ledger_configs (
    spent_in_run INTEGER NOT NULL,
    dataset VARCHAR NOT NULL,
    config VARCHAR NOT NULL,
    assumed BOOLEAN NOT NULL
);
INSERT INTO history.ledger_configs
SELECT spent_in_run, dataset, arg_min(config, run_id), min(run_id) <> spent_in_run
FROM witnesses JOIN history.runs USING (run_id)
GROUP BY spent_in_run, dataset ORDER BY spent_in_run, dataset;

-- The claims that a release held; NULL if it held none. Pruning keeps these sets.
CREATE TABLE confidential.ledger_claims (release_id BIGINT NOT NULL, claim_set_id BIGINT);
INSERT INTO confidential.ledger_claims
SELECT release_id, claim_set_id FROM witnesses SEMI JOIN confidential.claim_sets USING (claim_set_id);

DROP TABLE witnesses;
