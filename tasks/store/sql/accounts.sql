-- For each account: its spends; the day of the last; the release to point to, which is the latest
-- that was not refused, or failing that the latest; and whether any promised to protect every claim.
SELECT
    account,
    list(epsilon),
    max(spent_on),
    arg_max(status, (status = 'released', release_id)),
    arg_max(release_id, (status = 'released', release_id)),
    bool_or(calibration <> 'holdout')
FROM history.ledger
LEFT JOIN history.releases USING (release_id)
GROUP BY account
