-- The prices of the run $1. `position` puts a series' layers first, each with its rows together.
CREATE TEMP TABLE priced AS
SELECT p.place, r.*, row_number() OVER (
    ORDER BY p.place, attachment NULLS LAST, layer_limit, aggregate_deductible NULLS FIRST,
        reinstatements, aggregate_limit, return_period NULLS LAST, measure <> 'quantile', measure,
        probability
) AS position
FROM portfolio p JOIN prices_with_roles($1) r USING (dataset, series);
