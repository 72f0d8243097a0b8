SELECT
    r.*, draw_id, dataset, series, epsilon,
    release_id IN (SELECT withdrawn_release FROM history.ledger_withdrawals) AS withdrawn,
    release_id IN (SELECT exported_release FROM history.ledger_exports) AS exported
FROM history.ledger JOIN history.releases r USING (release_id)
WHERE draw_id IN (SELECT unnest($1::BIGINT[]))
