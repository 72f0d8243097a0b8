"""Risk measures and prices from a fitted tail.

api          the public functions
arguments    their checks, and the help that they share
result       `RiskMeasure`, from a user's array
pricing      from a request to its price; a run starts here
model        the fitted tail, as draws that carry its uncertainty
severity     the two joined, and truncated at `max_loss`
measures     quantiles, return levels, shortfalls and layers
experience   what the claims themselves say of each measure
annual/      the year's total in a layer
years/       exposure and claims by year, and whether the years are alike
flags        the doubts that a price can carry
"""
