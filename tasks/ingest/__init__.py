"""Reads claims from files and databases, and prepares them for analysis.

read      the whole, from a data set's config to its `Claims`
claims    those records, and the `Context` of their preparation
sources/  where the claims are kept
formats/  from bytes to cells
parse/    from cells to values
rows/     which rows are claims
prepare/  combining, indexing and exposure
guess/    the config that `evi init` prints
labels    names of columns and series
limits    sizes past which a file is refused
"""

from tasks.ingest.claims import Claims, RowCounts
from tasks.ingest.read import read_claims, read_rows

__all__ = ["Claims", "RowCounts", "read_claims", "read_rows"]
