"""What the steps of preparation know beside the rows, and what they find."""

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
from tasks.ingest.parse.date_forms import Period

T = TypeVar("T")
# Gives the file and lines of some rows, for a message.
Where = Callable[[pl.DataFrame], str]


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
