"""Risk measures and prices from a fitted tail.

api          the public functions
arguments    their checks, and the help that they share
result       `RiskMeasure`, from a user's array
request      what is asked for, on which assumptions, and the price that comes back
pricing      from a request to its price; a run starts here
model        the fitted tail, as draws that carry its uncertainty
severity     the size of a claim: the data, then that tail, truncated at `max_loss`
limits       the same after policy limits
measures     quantiles, return levels, shortfalls and layers
experience   what the claims themselves say of each measure
completed    the experience of claims that may yet move
annual/      the year's total in a layer
years/       exposure and claims by year, and next year's number of claims
flags        the doubts that a price can carry
"""
