SELECT
    p.place, y.year, y.reported_count, y.open_count, y.reported_cost,
    y.developed_count, y.developed_cost, y.developed_cost_lower, y.developed_cost_upper
FROM wanted p
JOIN developed_years y USING (run_id, dataset, series)
WHERE y.run_id = $1
ORDER BY p.place, y.year;
