-- Stores `new_intervals`. Most new claims lie below most thresholds, so the rows at a k are often
-- those of the series' last result. Then only a pointer is written, except at the headline's k.
CREATE OR REPLACE TEMP TABLE unchanged AS
WITH earlier AS (
    SELECT dataset, series, max(result_id) AS earlier_id FROM history.results
    WHERE own_result_id IS NULL AND result_id < (SELECT min(result_id) FROM new_intervals)
    GROUP BY dataset, series
),
pairs AS (
    SELECT result_id, earlier_id FROM history.results JOIN earlier USING (dataset, series)
    WHERE result_id IN (SELECT result_id FROM new_intervals)
),
old AS (
    SELECT result_id AS earlier_id, k, stored_in,
        list_sort(list(row(*COLUMNS(* EXCLUDE (result_id, stored_in))))) AS figures
    FROM all_intervals() WHERE result_id IN (SELECT earlier_id FROM pairs)
    GROUP BY result_id, k, stored_in
),
new AS (
    SELECT result_id, k, list_sort(list(row(*COLUMNS(* EXCLUDE (result_id))))) AS figures
    FROM new_intervals WHERE result_id IN (SELECT result_id FROM pairs)
    GROUP BY result_id, k HAVING NOT bool_or(headline)
)
SELECT result_id, k, stored_in FROM new JOIN pairs USING (result_id) JOIN old USING (earlier_id, k)
WHERE new.figures IS NOT DISTINCT FROM old.figures;

INSERT INTO history.shared_intervals BY NAME FROM unchanged ORDER BY ALL;
INSERT INTO history.intervals
SELECT n.* FROM new_intervals n ANTI JOIN unchanged USING (result_id, k) ORDER BY n.rowid;
DROP TABLE new_intervals;
