-- Delete what is left of the releases that were erased. Their rows in the ledger stay.
CREATE OR REPLACE TEMP TABLE erased AS
SELECT withdrawn_release AS release_id FROM history.ledger_withdrawals WHERE erased;

DELETE FROM history.exceedances WHERE release_id IN (FROM erased);
DELETE FROM history.releases WHERE release_id IN (FROM erased);
DELETE FROM confidential.ledger_claims WHERE release_id IN (FROM erased);
UPDATE history.run_results
SET release_id = NULL,
    release_status = CASE
        WHEN release_status IN ('budget_spent', 'holdout_refused', 'unclear') THEN release_status
        ELSE 'withdrawn'
    END
WHERE release_id IN (FROM erased);

DROP TABLE erased;
