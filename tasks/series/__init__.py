"""A data set's series.

model      one series as the workers see it
split      from a data set's claims to its series
spelling   which names mean the same series
"""
