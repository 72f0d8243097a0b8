"""A data set's series.

model      one series as the workers see it
split      from a data set's claims to its series
holdout    which claims calibrate a holdout release
synthetic  recognising synthetic exceedances that are read as claims
"""
