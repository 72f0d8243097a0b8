"""Risk measures and prices from a fitted tail.

described    all that is known of a series
request      what is asked for, and its checks
result       `RiskMeasure`, what comes back
pricing      from the one to the other
stack        the figures of several series at once
model        the fitted tail, as draws that carry its uncertainty
severity     the size of a claim: the data, then that tail, truncated at `max_loss`
limits       the same after policy limits
measures     quantiles, return levels, shortfalls and layers
experience   what the claims themselves say of each measure
notes        what the reader of a price must know
annual/      the year's total in a layer
years/       exposure and claims by year, and next year's number of claims
"""
