-- The release_status and release_id that the draws $1 give their series in a later run.
SELECT
    series,
    CASE WHEN withdrawn THEN 'withdrawn' WHEN status = 'released' THEN 'current' ELSE status END,
    CASE WHEN NOT withdrawn THEN release_id END
FROM (
    SELECT
        release_id, series, status,
        release_id IN (SELECT withdrawn_release FROM history.ledger_withdrawals) AS withdrawn
    FROM history.ledger JOIN history.releases USING (release_id)
    WHERE draw_id IN (SELECT unnest($1::BIGINT[]))
)
