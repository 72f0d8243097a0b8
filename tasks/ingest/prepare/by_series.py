"""Config keys that hold one value for every series, or a value for each by name."""

from collections.abc import Mapping, Sequence
from typing import TypeVar

from tasks.errors import ConfigError
from tasks.ingest.labels import listed, match_key

T = TypeVar("T")


def by_series(
    given: float | Mapping[str, T] | None, names: Sequence[str], key: str, notes: list[str]
) -> dict[str, T]:
    """The value of each series that has one. A name that matches no series gets a note."""
    if given is None:
        return {}
    if not isinstance(given, Mapping):
        return dict.fromkeys(names, given)  # type: ignore[arg-type]
    values = {match_key(name): value for name, value in given.items()}
    if len(values) < len(given):
        raise ConfigError(f"`{key}` names one series twice, in different spellings. Keep one.")
    known = {match_key(name): name for name in names}
    if unknown := [f"'{name}'" for name in given if match_key(name) not in known]:
        notes.append(f"`{key}` names series that are not in the data: {listed(unknown)}.")
    return {known[name]: value for name, value in values.items() if name in known}
