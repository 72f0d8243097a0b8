-- The $3 largest moves of a price between the runs $1 and $2. $4 is `notify.max_price_move`.
SELECT
    place, dataset, price, estimate_before, estimate_after, move, cause, counted_move > $4 AS sharp
FROM price_diff($1, $2) LEFT JOIN portfolio USING (dataset, series)
WHERE counted_move >= 0.0005
ORDER BY counted_move DESC, place
LIMIT $3;
