SELECT
    p.place, r.reason, r.calibration, r.epsilon, r.protects, r.threshold, r.size,
    r.gamma, r.gamma_lower, r.gamma_upper, r.level, strftime(l.spent_on, '%-d %b %Y') AS day
FROM wanted p
JOIN releases r USING (release_id)
JOIN privacy_ledger l USING (release_id);
