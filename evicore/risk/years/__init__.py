"""A series over time.

history   the years covered, their exposure, and each claim's year
covered   the rule for the time that a series covers, which Python and a run share
counts    next year's number of claims: negative binomial, with or without a trend
changes   whether frequency and size stay the same, and which last years fall short
model     the two as one model for all of a series' prices
notes     what that model assumed and found, in words
"""
