"""Risk measures and prices from a fitted tail.

api         the public functions and their result
model       the fitted tail, as draws that carry its uncertainty
empirical   the distribution below the threshold, from the data
measures    quantiles, return levels, shortfalls and layers
"""
