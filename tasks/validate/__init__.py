"""Checks prepared claims with Great Expectations.

checks     the default suite
previous   the checks against the last good run and the clock
copies     the check for claims that were loaded twice
custom     the user's own expectations; `columns` gives them their columns
engine     the library itself
imports    keeps that library's import short
results    what is recorded
"""

from tasks.validate.checks import default_suite, validate
from tasks.validate.copies import claims_repeated
from tasks.validate.engine import preload
from tasks.validate.previous import claims_lost, freshness
from tasks.validate.results import Check, Profile, profile

__all__ = [
    "Check",
    "Profile",
    "claims_lost",
    "claims_repeated",
    "default_suite",
    "freshness",
    "preload",
    "profile",
    "validate",
]
