-- The last run that was allowed to spend. One of format 1 recorded no definitions.
SELECT run_id, config, config_file, file_digest, digests
FROM history.runs
LEFT JOIN (
    SELECT run_id, any_value(file_digest) AS file_digest, list(definition_id) AS digests
    FROM history.release_configs GROUP BY run_id
) USING (run_id)
WHERE status = 'completed' AND NOT adhoc AND NOT narrowed
ORDER BY run_id DESC
LIMIT 1
