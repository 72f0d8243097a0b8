-- A failed or ad-hoc run is no yardstick: a file in cents must fail again tomorrow.
SELECT rows, scale
FROM confidential.profiles
JOIN history.runs USING (run_id)
WHERE dataset = ? AND status = 'completed' AND NOT adhoc
ORDER BY run_id DESC
LIMIT 1
