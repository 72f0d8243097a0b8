"""What the reader hands to the rest of a run."""

from dataclasses import dataclass, field

import polars as pl

REJECTED_SCHEMA = pl.Schema(
    {
        "file": pl.String(),
        "line": pl.Int64(),
        "reason": pl.String(),
        "column": pl.String(),
        "value": pl.String(),
    }
)


@dataclass(frozen=True, slots=True)
class Counts:
    """read = accepted + missing + filtered + rejected. A wide row counts per amount column."""

    read: int
    accepted: int
    missing: int
    filtered: int
    rejected: int
    # The accepted rows, once each claim's transactions are combined.
    claims: int


@dataclass(frozen=True, slots=True)
class Claims:
    """A data set after all preparation. Frames stay out of `repr`, and so out of logs."""

    # series, amount and, when configured, date, claim_id and censored; in no particular order.
    frame: pl.DataFrame = field(repr=False)
    counts: Counts
    rejected: pl.DataFrame = field(repr=False)
    notes: list[str]
    input_hash: str
    floors: dict[str, float] = field(repr=False)
    years: dict[str, float] = field(repr=False)
    # Other columns that the user's expectations name, as text, row for row with `frame`.
    extras: pl.DataFrame = field(default_factory=pl.DataFrame, repr=False)
