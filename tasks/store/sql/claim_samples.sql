SELECT
    amount,
    CASE WHEN claim_id IS NULL THEN 0 ELSE hash(claim_id) END::UBIGINT AS id,
    coalesce(date - DATE '0001-01-01', 0)::BIGINT AS day
FROM confidential.all_claims WHERE claim_set_id IN (SELECT unnest($sets::BIGINT[]))
ORDER BY amount
