-- The commonest reasons, each with its first row.
SELECT
    dataset, reason, column_name, count(*) AS count,
    arg_min(file, (file, line)) AS file, arg_min(line, (file, line)) AS line
FROM rejected_rows
WHERE run_id = $1
GROUP BY dataset, reason, column_name
QUALIFY row_number() OVER (PARTITION BY dataset ORDER BY count DESC, reason, column_name) <= 5
ORDER BY dataset, count DESC, reason, column_name;
