"""Checks prepared claims with Great Expectations.

checks     the default suite
previous   the checks against the last good run and the clock
custom     the user's own expectations
engine     the library itself; `verdicts` makes checks of its answers
results    what is recorded
"""

from tasks.validate.checks import validate
from tasks.validate.engine import preload
from tasks.validate.previous import claims_lost, freshness
from tasks.validate.results import Check, Profile, profile

__all__ = ["Check", "Profile", "claims_lost", "freshness", "preload", "profile", "validate"]
