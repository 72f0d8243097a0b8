"""What a data set's releases measure. It comes from the config, and holds no claim."""

import hashlib
import json
from collections.abc import Hashable, Mapping
from datetime import date
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple, Self, TypeVar

from pydantic import BaseModel, ConfigDict

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.preparation import Filter
from tasks.config.dataset.pricing import Pricing
from tasks.config.dataset.source import Source
from tasks.config.release import ReleaseSettings
from tasks.ingest.labels import ONLY_SERIES, match_key
from tasks.ingest.prepare.inflation import DAYS_A_YEAR
from tasks.ingest.rows.filters import is_on_dates
from tasks.release.ledger.conditions import admits, contradicts, part_key

T = TypeVar("T")

# A series' values in the columns of its grouping. The series of a wide file's row share one.
Group = tuple[str, ...]

# Keys that change neither which claims a series has nor their amounts. Any other key does.
_NOT_MEASURED = {
    *(Source.model_fields.keys() - {"query"}),
    *Pricing.model_fields,
    *("encoding", "delimiter", "quotes", "header_row", "ragged_rows"),
    *("max_rejected", "max_collapse", "floor", "validation", "series", "credibility"),
}
_CONVENTIONS = ("decimal", "date_format", "currency")  # the reader infers them if they are unset
_PUBLIC_TAIL = {"threshold", "gamma", "k", "delta", "tau"}
_EXTRACT = {"path", "sheet", "table", "query", "column_names"}
_PARTS = " / "  # between the parts of a series' name


class Origin(NamedTuple):
    """A data set's name, whatever its case and spacing, and where its claims came from."""

    name: str
    source: str


class Window(NamedTuple):
    """The days of a date window. Two can be compared only if they date a claim in the same way."""

    calendar: Hashable
    first: date
    last: date


class Definition(BaseModel):
    """The ledger stores this as JSON, so a new field needs a default.

    Attributes:
        dataset: The data set's name, as written.
        source: Where its claims come from; empty if the ledger never learnt it.
        series_columns: The columns that name its series.
        wide_columns: The amount columns, if there are several.
        conditions: Its filters, with the date window as one of them.
        measured: A digest for each key that decides the figures; None where it is not known.
        inferred: The readings of the file that the config left open; None if not recorded.
        assumed: True if it is a later run's definition, standing in for one that was pruned.
        listed: The series of `release.series`.
        declared_new: Whether `release.new_claims` names the data set.
        extract: A digest of its exact source, with any date stamp.
    """

    model_config = ConfigDict(frozen=True)

    dataset: str
    source: str = ""
    series_columns: tuple[str, ...] = ()
    wide_columns: tuple[str, ...] = ()
    id_column: str | None = None
    conditions: tuple[Filter, ...] = ()
    measured: dict[str, str | None] = {}
    inferred: tuple[str, ...] | None = None
    assumed: bool = False
    enabled: bool = True
    calibration: str | None = None
    unit: str | None = None
    listed: tuple[str, ...] | None = None
    declared_new: bool = False
    sender: str | None = None
    currency: str | None = None
    index_date: str | None = None
    exposure_years: float | dict[str, float] | None = None
    extract: str = ""

    @classmethod
    def of(
        cls, dataset: Dataset, settings: ReleaseSettings, inferred: Mapping[str, str] | None
    ) -> Self:
        window = []
        if dataset.date and dataset.window:
            window = [Filter(column=dataset.date, min=dataset.date_from, max=dataset.date_to)]
        index_date = _by_name(settings.index_date, dataset.name) or (
            dataset.inflation and dataset.inflation.to
        )
        years = dataset.exposure_years
        return cls(
            dataset=dataset.name,
            source=dataset.identity,
            series_columns=tuple(map(match_key, dataset.series)),
            wide_columns=tuple(map(part_key, dataset.amount_names))
            if len(dataset.amount) > 1
            else (),
            id_column=dataset.id and match_key(dataset.id),
            conditions=(*dataset.filters, *window),
            measured=_measured(dataset, settings, inferred or {}),
            inferred=None if inferred is None else tuple(sorted(inferred)),
            enabled=settings.enabled,
            calibration=settings.calibration,
            unit=settings.unit and match_key(settings.unit),
            listed=_by_name(settings.series, dataset.name),
            declared_new=match_key(dataset.name) in map(match_key, settings.new_claims),
            sender=settings.sender,
            currency=_by_name(settings.currency, dataset.name),
            index_date=str(index_date) if index_date else None,
            exposure_years=(
                {match_key(name): value for name, value in years.items()}
                if isinstance(years, dict)
                else years
            ),
            extract=_digest(dataset.model_dump_json(include=_EXTRACT)),
        )

    @classmethod
    def stored(cls, digest: str, text: str) -> Self:
        """It keeps its digest, which a field added since would change."""
        definition = cls.model_validate_json(text)
        vars(definition)["digest"] = digest
        return definition

    @cached_property
    def digest(self) -> str:
        return _digest(self.model_dump_json())

    @cached_property
    def origin(self) -> Origin:
        return Origin(match_key(self.dataset), self.source)

    @cached_property
    def grouping(self) -> tuple[str, ...]:
        return tuple(sorted(self.series_columns))

    @cached_property
    def dates(self) -> Filter | None:
        """`date_from` and `date_to`, unless they are a later run's."""
        is_stated = self.measured.keys() & {"date_from", "date_to"} and not self.assumed
        return self.conditions[-1] if is_stated else None

    @cached_property
    def window(self) -> Window | None:
        """None if it may hold a claim of any date. A unit has claims of many dates."""
        if self.dates is None or self.unit:
            return None
        calendar = match_key(self.dates.column), self.measured.get("combine"), *self._reading[:2]
        ends: tuple[Any, Any] = self.dates.min or date.min, self.dates.max or date.max
        return Window(calendar, *ends)

    @cached_property
    def _reading(self) -> tuple[str | None, ...]:
        """How the config says to read a cell. Nothing inferred, as no row may decide a total."""
        keys = "timezone", "date_format", "decimal"
        return tuple(
            None if key in (self.inferred or ()) else self.measured.get(key) for key in keys
        )

    def is_apart_in_time(self, other: "Definition") -> bool:
        ours, theirs = self.window, other.window
        if ours is None or theirs is None or ours.calendar != theirs.calendar:
            return False
        return ours.last < theirs.first or theirs.last < ours.first

    def shares_no_row(self, other: "Definition") -> bool:
        """Whether the filters keep every claim out of one of the two, if both are read at once."""
        if (self.source, self.extract, self._reading) != (
            other.source,
            other.extract,
            other._reading,
        ):
            return False
        if self.unit or other.unit or self.assumed or other.assumed:
            return False
        keys = self.measured.keys() | other.measured.keys()
        if "development" in keys:  # a claim's valuations may differ in any column
            return False
        # The rows of one claim may pass different filters, but they are all in one series.
        if "combine" in keys:
            return self.excludes(other, set(self.series_columns) & set(other.series_columns))
        return self.excludes(other)

    def place(self, series: str) -> tuple[Group, str]:
        """A series' group, and in a wide file its amount column."""
        count = len(self.series_columns) + bool(self.wide_columns)
        key = part_key if count > 1 else match_key
        parts = list(map(key, series.split(_PARTS, count - 1))) if count else []
        column = part_key(parts.pop()) if self.wide_columns else ""
        by_column = sorted(zip(self.series_columns, parts, strict=False))
        return tuple(part for _, part in by_column), column

    def listed_series(self) -> list[str]:
        """Those of `release.series` that this data set could have, whatever its claims."""

        def is_possible(name: str) -> bool:
            if not (self.series_columns or self.wide_columns):
                return match_key(name) == ONLY_SERIES
            group, column = self.place(name)
            fits = len(group) == len(self.grouping) and column in (self.wide_columns or ("",))
            return fits and not self.filters_out(group)

        return list(filter(is_possible, self.listed or ()))

    def years_of(self, series: str) -> float | None:
        years = self.exposure_years
        return years.get(match_key(series)) if isinstance(years, dict) else years

    def years_in_window(self, drawn_on: date) -> float | None:
        """If both ends are stated. The days after the draw had no claims yet."""
        first, last = (self.dates.min, self.dates.max) if self.dates else (None, None)
        if not (isinstance(first, date) and isinstance(last, date)) or drawn_on < first:
            return None
        return round(((min(last, drawn_on) - first).days + 1) / DAYS_A_YEAR, 2) or None

    def filters_out(self, group: Group) -> bool:
        """Whether a filter on a series column leaves this group no rows."""
        return any(
            match_key(condition.column) == column and not admits(condition, part, part_key)
            for condition in self.conditions
            for column, part in zip(self.grouping, group, strict=False)
        )

    def excludes(self, other: "Definition", columns: set[str] | None = None) -> bool:
        """Whether no row can pass the filters of both; or their filters on these columns."""
        return any(
            contradicts(ours, theirs) or contradicts(theirs, ours)
            for ours in self.conditions
            for theirs in other.conditions
            if match_key(ours.column) == match_key(theirs.column)
            and (columns is None or match_key(ours.column) in columns)
        )

    def changes_since(self, earlier: "Definition") -> list[str]:
        """The config keys for which this no longer describes a release made under `earlier`."""
        # A reading that both left open is skipped: one row must not decide what is exported.
        keys = (self.measured.keys() | earlier.measured.keys()) - (
            set(self.inferred or ()) & set(earlier.inferred or ()) & set(_CONVENTIONS)
        )
        pairs = {key: (self.measured.get(key, ""), earlier.measured.get(key, "")) for key in keys}
        pairs["release.currency"] = self.currency, earlier.currency
        pairs["release.index_date"] = self.index_date, earlier.index_date
        if earlier.calibration != "private":  # which promises all that the others do
            pairs["release.calibration"] = self.calibration, earlier.calibration
        return sorted(key for key, (a, b) in pairs.items() if None not in (a, b) and a != b)


def _by_name(given: T | dict[str, T] | None, name: str) -> T | None:
    """A setting that holds for all data sets, or maps their names to their own values."""
    if not isinstance(given, dict):
        return given
    return next((value for key, value in given.items() if match_key(key) == match_key(name)), None)


def _measured(
    dataset: Dataset, settings: ReleaseSettings, inferred: Mapping[str, str]
) -> dict[str, str | None]:
    values = dataset.model_dump(exclude=_NOT_MEASURED, exclude_defaults=True)
    # A filter on a series column adds or removes whole series, as a wide file's column does.
    grouping = set(map(match_key, dataset.series))
    values["filters"] = [
        rule.model_dump()
        for rule in dataset.filters
        if match_key(rule.column) not in grouping or is_on_dates(rule)
    ]
    if len(dataset.amount) > 1:
        del values["amount"]
    if not dataset.combine:
        values.pop("id", None)
    if not (dataset.window or dataset.inflation or dataset.combine == "latest"):
        values.pop("date", None)
    # A release has the amounts as reported: development only says which valuation that is.
    development = values.pop("development", None) or {}
    if development.get("valuation"):
        values["development"] = {key: development.get(key) for key in ("valuation", "as_of")}
    if dataset.column_names:
        values["column_names"] = dict(enumerate(dataset.column_names))
    values |= {key: values.get(key, inferred.get(key)) for key in _CONVENTIONS}
    for key, value in settings.model_dump(include=_PUBLIC_TAIL, exclude_none=True).items():
        values[f"release.{key}"] = value
    if settings.unit:
        values |= {"release.unit": settings.unit, "release.unit_cap": settings.unit_cap}
    return {key: None if value is None else _digest(_plain(value)) for key, value in values.items()}


def _plain(value: Any) -> str:
    """The same text for values that mean the same, whatever their case and order."""
    if isinstance(value, dict):
        return json.dumps({_plain(k): _plain(v) for k, v in value.items()}, sort_keys=True)
    if isinstance(value, list | tuple):
        return ", ".join(sorted(map(_plain, value)))
    return match_key(value.name if isinstance(value, Path) else str(value))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]
