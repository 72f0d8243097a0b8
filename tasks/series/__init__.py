"""A data set's series.

model      one series as the workers see it
split      from a data set's claims to its series
developing the plan for its open and late claims
synthetic  recognising synthetic exceedances that are read as claims
"""
