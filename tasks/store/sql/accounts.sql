-- Each account's spends, and the day, status and id of its latest release.
SELECT account, list(epsilon), max(spent_on), arg_max(status, release_id), max(release_id)
FROM history.ledger
LEFT JOIN history.releases USING (release_id)
GROUP BY account
