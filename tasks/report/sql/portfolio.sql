-- A series' place is its row in the report. The other queries find it here.
CREATE TEMP TABLE portfolio AS
SELECT row_number() OVER (ORDER BY dataset, series) - 1 AS place, *
FROM tail_index_history
WHERE run_id = $1;
