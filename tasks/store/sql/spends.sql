-- Every spend, oldest first. One from format 1 has no definition until it is counted by claim.
SELECT
    release_id, run_id, account, dataset, series, epsilon, spent_on AS day, calibration, status,
    definition_id, coalesce(grouping_total, 0) AS grouping_total,
    redraw_after IS NOT NULL AS withdrawn, coalesce(redraw_after, 0) AS redraw_after
FROM history.ledger
JOIN history.releases USING (release_id)
LEFT JOIN history.ledger_charges USING (release_id)
LEFT JOIN (
    SELECT withdrawn_release AS release_id, max(redraw_after) AS redraw_after
    FROM history.ledger_withdrawals GROUP BY 1
) USING (release_id)
ORDER BY release_id
