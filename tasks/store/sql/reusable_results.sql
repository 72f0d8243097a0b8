-- The results on the sets of claims in `incoming`. Of those that extend another, one may be added
-- every night, so only the last few count.
SELECT fingerprint, result_id FROM history.results
WHERE result_id IN (
    SELECT unnest(max(result_id, 4)) FROM history.results SEMI JOIN incoming USING (claim_set_id)
    GROUP BY own_result_id IS NULL, coalesce(own_result_id, result_id)
)
