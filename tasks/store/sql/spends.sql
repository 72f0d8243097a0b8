-- Every spend that was not refunded, oldest first. One from format 1 may have no definition yet.
SELECT
    release_id, run_id, account, dataset, series, epsilon, spent_on AS day, calibration, status,
    definition_id,
    row_number() OVER (PARTITION BY run_id, spent_on, dataset, series ORDER BY release_id) AS repeat,
    coalesce(exports_recorded, false)
        AND release_id NOT IN (SELECT exported_release FROM history.ledger_exports) AS refundable,
    redraw_after IS NOT NULL AS withdrawn, coalesce(redraw_after, 0) AS redraw_after
FROM history.ledger
JOIN history.releases USING (release_id)
LEFT JOIN history.ledger_charges USING (release_id)
LEFT JOIN (
    SELECT withdrawn_release AS release_id, max(redraw_after) AS redraw_after
    FROM history.ledger_withdrawals GROUP BY 1
) USING (release_id)
ORDER BY release_id
