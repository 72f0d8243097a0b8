-- Whatever only deleted runs reached. The ledger and the releases are not here, and never will be.
DELETE FROM history.run_results WHERE run_id NOT IN (SELECT run_id FROM history.runs);
DELETE FROM history.inputs WHERE run_id NOT IN (SELECT run_id FROM history.runs);
DELETE FROM history.validations WHERE run_id NOT IN (SELECT run_id FROM history.runs);
DELETE FROM confidential.profiles WHERE run_id NOT IN (SELECT run_id FROM history.runs);
DELETE FROM confidential.rejected_rows WHERE run_id NOT IN (SELECT run_id FROM history.runs);
DELETE FROM history.results WHERE result_id NOT IN (SELECT result_id FROM history.run_results);
DELETE FROM history.intervals WHERE result_id NOT IN (SELECT result_id FROM history.results);
DELETE FROM history.risk_measures WHERE result_id NOT IN (SELECT result_id FROM history.results);
DELETE FROM confidential.claim_sets
WHERE claim_set_id NOT IN (SELECT claim_set_id FROM history.results);
DELETE FROM confidential.claims
WHERE claim_set_id NOT IN (SELECT claim_set_id FROM confidential.claim_sets);
