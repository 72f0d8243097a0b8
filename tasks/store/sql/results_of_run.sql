-- A data set's results in a run, and under credibility the series' own, which they extend.
SELECT series, kind.is_own, if(kind.is_own, own_result_id, result_id) AS result_id
FROM history.run_results JOIN history.results USING (result_id), (VALUES (false), (true)) kind(is_own)
WHERE run_id = $1 AND dataset = $2
