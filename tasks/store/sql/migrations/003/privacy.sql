-- Earlier formats did not record exports, so their spends can never be refunded.
ALTER TABLE history.ledger ADD COLUMN exports_recorded BOOLEAN;

-- A row for each release that an export sent, and for each refusal that it showed.
CREATE TABLE history.ledger_exports (
    exported_release BIGINT NOT NULL,
    exported_at TIMESTAMP NOT NULL,
    folder VARCHAR NOT NULL
);

-- True where the release was also deleted, and its spend refunded.
ALTER TABLE history.ledger_withdrawals ADD COLUMN erased BOOLEAN;

-- The most that a claim of each definition has cost. Its latest recount is the one that holds.
-- ledger_totals keeps what format 2 had counted, which the views show until the first recount.
CREATE TABLE history.ledger_counts (
    recount INTEGER NOT NULL,
    definition_id VARCHAR NOT NULL,
    total DOUBLE NOT NULL
);
ALTER TABLE history.ledger_charges DROP COLUMN grouping_total;
