"""Checks prepared claims with Great Expectations."""

from tasks.validate.checks import Check, Profile, preload, profile, validate

__all__ = ["Check", "Profile", "preload", "profile", "validate"]
