SELECT p.place, e.exceedance
FROM wanted p
JOIN synthetic_exceedances e USING (release_id)
ORDER BY p.place;
