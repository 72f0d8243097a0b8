SELECT
    p.place, i.k, i.threshold, i.method, i.level, i.headline, i.reason,
    i.gamma, i.gamma_lower, i.gamma_upper, i.hill, i.weight,
    i.rgpd_gamma, i.rgpd_delta, i.rgpd_tau, i.n_censored,
    i.gpd_threshold, i.gpd_gamma, i.gpd_scale, i.gpd_p
FROM wanted p
JOIN intervals i USING (run_id, dataset, series)
WHERE i.run_id = $1
ORDER BY p.place, i.k, i.method, i.level;
