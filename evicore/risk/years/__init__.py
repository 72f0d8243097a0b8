"""A series over time.

history     the years covered, their exposure, and each claim's year
stability   whether frequency and size stay the same
outlook     next year's number of claims: negative binomial, with or without a trend
next_year   the two for one price, and what changed, in words
table       `yearly_experience`
"""
