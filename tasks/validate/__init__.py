"""Checks prepared claims with Great Expectations."""

from tasks.validate.checks import validate
from tasks.validate.engine import preload
from tasks.validate.results import Check, Profile, profile

__all__ = ["Check", "Profile", "preload", "profile", "validate"]
