-- The run $1 and the regular runs before it, $2 in all.
WITH recent AS (
    FROM runs
    WHERE status = 'completed' AND (run_id = $1 OR (run_id < $1 AND NOT adhoc))
    ORDER BY run_id DESC LIMIT $2
)
SELECT
    p.place, h.run_id, strftime(r.started_at, '%-d %b %Y') AS day, h.n, h.k, h.method, h.level,
    h.gamma, h.gamma_lower, h.gamma_upper
FROM wanted p
JOIN tail_index_history h USING (dataset, series)
JOIN recent r ON r.run_id = h.run_id
ORDER BY p.place, h.run_id;
