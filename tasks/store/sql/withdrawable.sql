-- Each release under the names that it was drawn with, and under those that tail_index gives it.
-- is_last: what withdrawing its series takes back. That is the one in tail_index and the last
-- release, which differ when a later draw was refused or the config was changed back.
WITH named AS (
    SELECT
        release_id, dataset, series,
        release_id = arg_max(release_id, (status = 'released', release_id))
            OVER (PARTITION BY account) AS is_last
    FROM history.ledger JOIN history.releases USING (release_id)
    UNION
    SELECT release_id, dataset, series, true FROM tail_index WHERE release_id IS NOT NULL
)
SELECT
    release_id, export_id, dataset, series, period, is_last,
    dataset IN (SELECT dataset FROM tail_index) AS is_in_use
FROM named JOIN history.releases USING (release_id)
ORDER BY release_id
