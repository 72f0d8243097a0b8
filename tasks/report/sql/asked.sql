-- The prices of the run $1 that its config asks for: all but the default quantiles, $2, and
-- shortfalls, $3. A layer's loss per claim gives way to its loss per year.
CREATE TEMP TABLE asked AS
SELECT p.place, r.*
FROM portfolio p
JOIN risk_measures r USING (run_id, dataset, series)
WHERE r.run_id = $1
WINDOW
    of_measure AS (PARTITION BY p.place, r.measure),
    of_layer AS (PARTITION BY p.place, r.attachment, r.layer_limit)
QUALIFY CASE r.measure
    WHEN 'quantile' THEN list_sort(list(r.probability) OVER of_measure) <> $2
    WHEN 'expected_shortfall' THEN list_sort(list(r.probability) OVER of_measure) <> $3
    WHEN 'layer_per_claim' THEN NOT bool_or(
        r.measure = 'layer_per_year' AND coalesce(r.estimate, r.observed) IS NOT NULL
    ) OVER of_layer
    ELSE true
END;
