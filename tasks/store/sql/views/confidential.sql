-- Only the warehouse has these.
CREATE OR REPLACE VIEW confidential.all_claims AS
SELECT s.claim_set_id, c.* EXCLUDE (claim_set_id, added_in, removed_in)
FROM confidential.claim_sets s
JOIN (FROM confidential.claims UNION ALL BY NAME FROM confidential.developing_claims) c
    ON c.claim_set_id = coalesce(s.base_set_id, s.claim_set_id)
    AND s.claim_set_id BETWEEN coalesce(c.added_in, 0) AND coalesce(c.removed_in - 1, 9e18::BIGINT);

CREATE OR REPLACE VIEW claims_history AS
SELECT m.run_id, r.dataset, r.series, c.amount, c.date, c.claim_id, c.censored
FROM history.run_results m
JOIN history.results r USING (result_id)
JOIN confidential.all_claims c USING (claim_set_id);

CREATE OR REPLACE VIEW claims AS
SELECT * EXCLUDE (run_id) FROM claims_history WHERE run_id = (SELECT run_id FROM latest_run);

CREATE OR REPLACE VIEW rejected_rows AS SELECT * FROM confidential.rejected_rows;
