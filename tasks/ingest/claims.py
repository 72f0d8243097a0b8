"""What the reader hands to the rest of a run, and what its steps of preparation share."""

import datetime as dt
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

import polars as pl

from evicore.risk.limits import Limits
from evicore.risk.years.history import Span
from tasks.config.dataset.model import Dataset
from tasks.config.risk import OwnRisk
from tasks.errors import ConfigError
from tasks.ingest.labels import listed, match_key
from tasks.ingest.parse.currencies import shared_currency
from tasks.ingest.parse.date_forms import Period

REJECTED_SCHEMA = pl.Schema(
    {
        "file": pl.String(),
        "line": pl.Int64(),
        "reason": pl.String(),
        "column": pl.String(),
        "value": pl.String(),
    }
)

T = TypeVar("T")
# Gives the file and lines of some rows, for a message.
Where = Callable[[pl.DataFrame], str]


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
class PricingBasis:
    """See `Series` for the fields."""

    years: float | None = None
    span: Span | None = None
    years_source: str | None = None
    last_claim: float | None = None
    max_loss: float | None = None
    risk: OwnRisk | None = None
    limits: Limits | None = None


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


@dataclass(frozen=True, slots=True)
class Context:
    dataset: Dataset
    # The series, and the kinds of date that the date column held.
    names: Sequence[str]
    periods: frozenset[Period]
    where: Where
    # Whether to check the rows against what the keys mean.
    checks: bool
    notes: list[str] = field(default_factory=list)
    # What each key did, a short sentence each.
    effects: list[str] = field(default_factory=list)
    # The series to flag doubtful_input.
    doubtful: set[str] = field(default_factory=set)

    def flag(self, series: Iterable[str], note: str) -> None:
        self.doubtful.update(series)
        self.notes.append(note)

    def by_series(self, given: float | Mapping[str, T] | None, key: str) -> dict[str, T]:
        """Each series' value of a key that holds one for all, or one for each by name."""
        if given is None:
            return {}
        if not isinstance(given, Mapping):
            return dict.fromkeys(self.names, given)  # type: ignore[arg-type]
        values = {match_key(name): value for name, value in given.items()}
        if len(values) < len(given):
            raise ConfigError(f"`{key}` names one series twice, in different spellings. Keep one.")
        known = {match_key(name): name for name in self.names}
        if unknown := [f"'{name}'" for name in given if match_key(name) not in known]:
            self.notes.append(f"`{key}` names series that are not in the data: {listed(unknown)}.")
        return {known[name]: value for name, value in values.items() if name in known}
