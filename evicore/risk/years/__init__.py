"""A series over time.

history     the years covered, their exposure, and each claim's year
stability   whether frequency and size stay the same
table       `yearly_experience`
"""
