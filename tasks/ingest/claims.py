"""What the reader hands to the rest of a run."""

import datetime as dt
from dataclasses import dataclass, field

import polars as pl

from tasks.ingest.parse.currencies import shared_currency
from tasks.ingest.parse.date_forms import Period
from tasks.ingest.prepare.context import PricingBasis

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
class RowCounts:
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

    # series, amount and, when configured, date, claim_id, event and censored; in any order.
    frame: pl.DataFrame = field(repr=False)
    counts: RowCounts
    rejected: pl.DataFrame = field(repr=False)
    notes: list[str]
    input_hash: str
    floors: dict[str, float] = field(repr=False)
    pricing: dict[str, PricingBasis] = field(repr=False)
    # Row for row with `frame`: the columns that the user's expectations name, in the source's own
    # types, and as text those asked for by `also`.
    extras: pl.DataFrame = field(default_factory=pl.DataFrame, repr=False)
    # The series whose tail may lack a claim that could not be read.
    doubtful: frozenset[str] = field(default=frozenset(), repr=False)
    # The `decimal` and `date_format` that were taken, where the config gives none.
    inferred: dict[str, str] = field(default_factory=dict)
    # How exactly the dates are given: day, month, quarter or year. Empty without `date`.
    periods: frozenset[Period] = frozenset()
    # The distinct headers of the tables read, in order.
    headers: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    # When the source was last written, in UTC. A SQL server does not tell.
    modified: dt.datetime | None = None
    # False if different claims share an id: the ids start again each year, or were cut short.
    ids_identify: bool = True
    # If a claim is known to stand in several rows: the cause and the remedy. Never a cell.
    repeats: str = ""
    # Those of `inferred` that a few rows decide for many others.
    settled_by_few: dict[str, str] = field(default_factory=dict)
    # The currency of each series that names one. Empty under `rates`, which leaves only one.
    currencies: dict[str, str] = field(default_factory=dict, repr=False)

    @property
    def in_one_currency(self) -> bool:
        """Whether the amounts of different series may be added."""
        return shared_currency(self.currencies.values()) is not None
