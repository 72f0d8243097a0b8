ALTER TABLE history.changes ADD COLUMN price_move DOUBLE;

-- Format 1 recorded no changes. A data set that left tail_index is worked out from the inputs.
INSERT INTO history.changes BY NAME
SELECT later.run_id, dataset, 'displaced' AS change, since_run
FROM (
    SELECT run_id, started_at, lag(run_id) OVER (ORDER BY run_id) AS since_run
    FROM history.runs WHERE status = 'completed' AND NOT adhoc
) later
JOIN history.inputs earlier ON earlier.run_id = since_run
WHERE started_at < (SELECT applied_at FROM history.formats WHERE format = 2)
    AND (later.run_id, dataset) NOT IN (SELECT run_id, dataset FROM history.inputs);

-- Format 1 stored no γ with a price. It was Hill's, except under refit.
UPDATE history.risk_measures r SET gamma = i.hill
FROM history.intervals i
WHERE r.flags IS NULL AND r.k IS NOT NULL
    AND i.result_id = r.result_id AND i.headline AND i.method <> 'refit';
