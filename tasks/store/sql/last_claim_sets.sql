-- For each series of a data set, the base of its newest set of claims.
SELECT series, coalesce(base_set_id, claim_set_id) AS base
FROM confidential.claim_sets
JOIN (
    SELECT series, max(claim_set_id) AS claim_set_id FROM history.results
    WHERE dataset = ? GROUP BY series
) USING (claim_set_id)
