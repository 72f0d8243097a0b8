-- Each series' figures to quote, in the runs $1.
SELECT w.place, h.run_id, now.price, h.estimate, h.estimate_lower, h.estimate_upper
FROM wanted w
JOIN priced now USING (place)
JOIN risk_measures h ON h.dataset = w.dataset AND h.series = w.series
    AND price_of(h, NULL::VARCHAR) IS NOT DISTINCT FROM now.price
WHERE now.role IN ('quoted', 'default') AND h.run_id IN $1 AND h.estimate IS NOT NULL
ORDER BY now.position, h.run_id;
