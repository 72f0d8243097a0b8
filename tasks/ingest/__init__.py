"""Reads claims from files and databases, and prepares them for analysis."""

from tasks.ingest.claims import Claims, Counts
from tasks.ingest.read import read_claims

__all__ = ["Claims", "Counts", "read_claims"]
