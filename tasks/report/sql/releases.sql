-- The release that stood for a series in the run, as it is today, and what exports have cost its claims.
SELECT
    p.place, r.status, r.reason, r.latest, r.calibration, r.epsilon, r.protects, r.threshold,
    r.size, r.gamma, r.gamma_lower, r.gamma_upper, r.level, r.unit, r.unit_cap,
    strftime(l.spent_on, '%-d %b %Y') AS day, coalesce(r.total_epsilon, b.spent) AS spent,
    strftime(r.exported_at, '%-d %b %Y') AS exported, r.refundable
FROM wanted p
LEFT JOIN releases r USING (release_id)
LEFT JOIN privacy_ledger l USING (release_id)
LEFT JOIN privacy_budget b ON b.dataset = p.dataset AND b.series = p.series;
