SELECT
    p.place, y.year, round(y.share_of_year, 3) AS share_of_year, y.exposure,
    y.claims, round(y.expected_claims, 2) AS expected_claims,
    y.exceedances, round(y.expected_exceedances, 2) AS expected_exceedances
FROM wanted p
JOIN yearly_experience y USING (run_id, dataset, series)
WHERE y.run_id = $1
ORDER BY p.place, y.year;
