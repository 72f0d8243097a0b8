-- A data set's last good run under each config, newest first. A failed, held or ad-hoc run is
-- nothing to compare with: a file in cents must fail again tomorrow.
SELECT config, max(run_id), arg_max(rows, run_id), arg_max_null(scale, run_id)
FROM confidential.profiles ANTI JOIN history.dataset_failures USING (run_id, dataset)
JOIN history.runs USING (run_id)
WHERE dataset = ? AND status = 'completed' AND NOT adhoc
GROUP BY config
ORDER BY max(run_id) DESC
