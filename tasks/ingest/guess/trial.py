"""Tries a guessed config on its source, and states what the reader would otherwise infer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest.claims import Claims
from tasks.ingest.read import claims_in
from tasks.ingest.sources import Contents

# The values under which no row decides how another is read.
_ROW_BY_ROW = {"totals": "strict", "ragged_rows": "stop"}


@dataclass(frozen=True, slots=True)
class Trial:
    # Of the optional keys, those that the source bears out.
    columns: dict[str, Any] = field(default_factory=dict)
    # The readings that can be stated.
    stated: dict[str, str] = field(default_factory=dict)
    # Why a run would stop, or what it would warn of.
    trouble: str | None = None
    notes: list[str] = field(default_factory=list)
    largest: float | None = None


def try_keys(contents: Contents, keys: Mapping[str, Any], optional: Mapping[str, Any]) -> Trial:
    """The run does not need the `optional` keys, so they are left out if they would stop it."""
    try:
        claims = claims_in(contents, Dataset(**keys))
    except InputError as error:
        return Trial(trouble=str(error))
    columns: dict[str, Any] = {}
    for key, name in optional.items():
        fuller = reads(contents, {**keys, **columns, key: name})
        if fuller and _is_sound(fuller, claims, Dataset(**keys), key):
            claims, columns[key] = fuller, name

    def reads_alike(readings: Mapping[str, str]) -> bool:
        again = reads(contents, {**keys, **columns, **readings})
        return again is not None and _checksum(again) == _checksum(claims)

    wanted = (claims.inferred | _ROW_BY_ROW).items()
    stated = {key: value for key, value in wanted if key not in {**keys, **claims.settled_by_few}}
    if not reads_alike(stated):
        stated = {key: value for key, value in stated.items() if reads_alike({key: value})}
    return Trial(columns, stated, None, claims.notes, claims.frame["amount"].to_numpy().max())


def reads(contents: Contents, keys: Mapping[str, Any]) -> Claims | None:
    """The claims under those keys, or None if a run would stop."""
    try:
        return claims_in(contents, Dataset(**keys))
    except (InputError, ValidationError):
        return None


def _checksum(claims: Claims) -> int:
    return int(claims.frame.hash_rows().sum())


def _is_sound(claims: Claims, without: Claims, dataset: Dataset, key: str) -> bool:
    if key == "id":
        ids = claims.frame.select("series", "claim_id")
        return not ids["claim_id"].has_nulls() and ids.n_unique() == len(ids)
    if key == "development":
        return claims.counts == without.counts
    dates, rules = claims.frame["date"], dataset.validation
    # Stating a format would silence the note on numbers that may count days from 1960.
    is_open = claims.inferred.get("date_format") == "excel" and (dates.dt.year() < 1970).all()
    is_read = claims.counts == without.counts and 2 * dates.count() > len(dates)
    return is_read and not is_open and dates.is_between(rules.earliest_date, rules.last_date).all()
