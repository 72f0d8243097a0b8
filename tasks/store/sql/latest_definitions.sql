-- A run of format 1 recorded no definitions.
SELECT run_id, narrowed, config, config_file, file_digest, digests
FROM latest_run
LEFT JOIN (
    SELECT run_id, any_value(file_digest) AS file_digest, list(definition_id) AS digests
    FROM history.release_configs GROUP BY run_id
) USING (run_id)
