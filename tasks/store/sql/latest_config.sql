SELECT
    run_id, narrowed, config, config_file, any_value(file_digest), bool_or(in_default_store),
    map(list(dataset), list(source))
FROM latest_run JOIN history.release_configs USING (run_id)
GROUP BY ALL
