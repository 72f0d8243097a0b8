SELECT
    place, price, role, measure, probability, basis, reason,
    estimate, estimate_lower, estimate_upper, premium, premium_lower, premium_upper,
    observed, observed_count, expected_count, year_variation, next_count_low, next_count_high,
    trend, after_limits, undeveloped_estimate, undeveloped_lower, undeveloped_upper,
    undeveloped_observed, flags
FROM priced SEMI JOIN wanted USING (place)
ORDER BY position;
