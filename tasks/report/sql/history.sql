-- Each series in the runs $1.
SELECT
    p.place, h.run_id, strftime(r.started_at, '%-d %b %Y') AS day, h.n, h.k, h.method, h.level,
    h.gamma, h.gamma_lower, h.gamma_upper
FROM wanted p
JOIN tail_index_history h USING (dataset, series)
JOIN runs r ON r.run_id = h.run_id
WHERE h.run_id IN $1
ORDER BY p.place, h.run_id;
