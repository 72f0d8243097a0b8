SELECT claim_set_id, series
FROM history.run_results JOIN history.results USING (result_id)
WHERE run_id = $1 AND dataset = $2
