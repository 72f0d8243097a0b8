"""Prices each past year from the years before it, and sets the price beside what the year cost.

cuts      the series as they were known before each mature year
results   their prices beside the actual costs, and the summary
plot      the same as a picture
"""
