"""Checks prepared claims with Great Expectations.

checks     the default suite
previous   the checks against the last good run and the clock, such as for claims loaded twice
custom     the user's own expectations
engine     the library itself
results    what is recorded
"""
