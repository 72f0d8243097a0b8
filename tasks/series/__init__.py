"""A data set's series.

model      one series as the workers see it
split      from a data set's claims to its series
group      whom a series learns its γ from; `grouping` forms the groups
developing the plan for its open and late claims
holdout    which claims calibrate a holdout release
synthetic  recognising synthetic exceedances that are read as claims
"""
