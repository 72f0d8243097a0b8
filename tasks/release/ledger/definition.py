"""What a data set's draws measure. It comes from the config, and holds no claim."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.pricing import Pricing
from tasks.config.dataset.source import Source
from tasks.config.release import MECHANISM_KEYS, ReleaseSettings
from tasks.ingest.labels import ONLY_SERIES, match_key
from tasks.ingest.rows.filters import value_key
from tasks.ingest.sources.reading import files_beside
from tasks.release.ledger.rule import Window

T = TypeVar("T")

# Keys that alter neither a series' claims nor their amounts, or that `settings` has in another
# form. Every other key outdates a draw, so a new one does unless it is named here.
_NOT_MEASURED = {
    *(Source.model_fields.keys() - {"query"}),
    *Pricing.model_fields,
    *("max_rejected", "max_collapse", "floor", "validation"),
    *("credibility", "development", "event", "programme"),
}
_MECHANISM = {"calibration", "unit", "unit_cap", *MECHANISM_KEYS}
_PARTS = " / "  # between the parts of a series' name


@dataclass(frozen=True)
class Definition:
    """A data set, how it is released, and `Dataset.identity`, which a stored config has lost."""

    dataset: Dataset
    release: ReleaseSettings
    source: str

    @cached_property
    def key(self) -> str:
        return match_key(self.dataset.name)

    @cached_property
    def columns(self) -> list[str]:
        """The amount columns that get a draw each. An only one is ''."""
        if self.listed is not None:
            return sorted(set(map(self.column_of, self.listed)))
        return self._wide or [""]

    @cached_property
    def listed(self) -> list[str] | None:
        """The series' names, unless the claims decide them."""
        given = self._by_name(self.release.series)
        if given is None and not self.dataset.series:
            return self.dataset.amount_names if self._wide else [ONLY_SERIES]
        if given is None:
            return None
        return list({self.place(name): name for name in given if self.may_have(name)}.values())

    @cached_property
    def window(self) -> Window:
        """Only of dates of loss. A unit has claims of many dates."""
        dataset = self.dataset
        if not (dataset.date and dataset.window) or self.release.unit:
            return Window()
        column = match_key(dataset.date)
        valued = dataset.development and dataset.development.valuation
        if dataset.combine or column == match_key(valued or ""):  # it may date a transaction
            return Window()
        return Window(f"{column} {dataset.timezone or 'as written'}", *dataset.window)

    @cached_property
    def settings(self) -> dict[str, Any]:
        """All that decides a draw's figures, beside ε and the claims, by config key."""
        dataset, listed = self.dataset, self._by_name(self.release.series)
        left_out: dict[str, Any] = dict.fromkeys(_NOT_MEASURED, True) | {"inflation": {"levels"}}
        mechanism = self.release.model_dump(mode="json", include=_MECHANISM)
        # A release has the amounts as reported: development only says which valuation that is.
        valued = dataset.development and dataset.development.model_dump(
            mode="json", include={"valuation", "as_of", "movements"}, exclude_defaults=True
        )
        return {
            **dataset.model_dump(mode="json", exclude=left_out),
            **{f"release.{key}": value for key, value in mechanism.items()},
            "release.series": listed and sorted(listed),
            "development": valued,
            "its source": self.source,
            "its index file": "".join(map(file_digest, files_beside(dataset))) or None,
        }

    @cached_property
    def labels(self) -> dict[str, Any]:
        """What the manifest says of the claims. One that a draw lacks can be stated afterwards."""
        dataset = self.dataset
        money = self._by_name(self.release.index_date) or (
            dataset.inflation and dataset.inflation.to
        )
        return {
            "release.currency": self._by_name(self.release.currency),
            "release.index_date": str(money) if money else None,
            "exposure_years": dataset.exposure_years,
        }

    def changes_since(self, drawn: Mapping[str, Any]) -> list[str]:
        """The keys for which this does not describe a draw with those settings and labels."""
        settings = [
            key
            for key, value in self.settings.items()
            if drawn.get(key, self._default(key)) != value
        ]
        labels = [
            key
            for key, value in self.labels.items()
            if value and drawn.get(key) not in (None, value)
        ]
        return settings + labels

    def place(self, series: str) -> tuple[str, ...]:
        """What all spellings of a series share: its group's cells, and then its amount column."""
        if len(self.dataset.series) + bool(self._wide) > 1:
            return tuple(map(_part_key, series.split(_PARTS)))
        return (match_key(series),)

    def column_of(self, series: str) -> str:
        return _part_key(self.place(series)[-1]) if self._wide else ""

    def may_have(self, series: str) -> bool:
        """Whether the config alone allows a series of this name."""
        columns, place = list(map(match_key, self.dataset.series)), self.place(series)
        if not (columns or self._wide):
            return place == (ONLY_SERIES,)
        if len(place) != len(columns) + bool(self._wide):
            return False
        cells = dict(zip(columns, place, strict=False))
        return self.column_of(series) in (self._wide or [""]) and not any(
            (rule.include and not _is_among(cell, rule.include)) or _is_among(cell, rule.exclude)
            for rule in self.dataset.filters
            if (cell := cells.get(match_key(rule.column)))
        )

    @cached_property
    def _wide(self) -> list[str]:
        names = self.dataset.amount_names
        return sorted(map(_part_key, names)) if len(names) > 1 else []

    def _default(self, key: str) -> Any:
        """A draw from before a key existed was made with its default."""
        field = Dataset.model_fields.get(key)
        return field and field.get_default(call_default_factory=True)

    def _by_name(self, given: T | dict[str, T] | None) -> T | None:
        """A setting that holds for all data sets, or maps their names to their own values."""
        if not isinstance(given, dict):
            return given
        return next((value for name, value in given.items() if match_key(name) == self.key), None)


def file_digest(path: Path) -> str:
    try:
        return hashlib.sha256(path.read_bytes()).hexdigest()
    except OSError:
        return "unreadable"


def _part_key(part: str) -> str:
    """The reader closes up the spaces around a slash when a name has several parts."""
    return re.sub(" ?/ ?", "/", match_key(part))


def _is_among(cell: str, values: list[str] | None) -> bool:
    return _part_key(value_key(cell)) in {_part_key(value_key(one)) for one in values or ()}
