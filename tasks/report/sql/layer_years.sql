SELECT
    p.place, {attachment: y.attachment, layer_limit: y.layer_limit} AS layer,
    y.year, y.cost, y.expected_cost, y.low_cost, y.high_cost
FROM wanted p
JOIN layer_experience y USING (run_id, dataset, series)
WHERE y.run_id = $1
ORDER BY p.place, y.attachment, y.layer_limit, y.year;
