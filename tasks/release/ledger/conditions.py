"""What can be told of a filter without reading a row."""

import re
from collections.abc import Callable
from contextlib import suppress
from functools import lru_cache
from typing import Any

from tasks.config.dataset.preparation import Filter
from tasks.ingest.labels import match_key
from tasks.ingest.rows.filters import value_key


@lru_cache(maxsize=100_000)
def part_key(part: str) -> str:
    """The reader closes up the spaces around a slash when a name has several parts."""
    return re.sub(" ?/ ?", "/", match_key(part))


def admits(condition: Filter, value: str, spelling: Callable[[str], str] = str) -> bool:
    def keys(values: list[str]) -> set[str]:
        return {spelling(value_key(one)) for one in values}

    if condition.include is not None and not keys([value]) & keys(condition.include):
        return False
    with suppress(ValueError):  # only the reader can compare anything but a whole number
        low, high, number = condition.min, condition.max, int(value)
        if (isinstance(low, float) and number < low) or (isinstance(high, float) and number > high):
            return False
    return not keys([value]) & keys(condition.exclude or [])


def contradicts(one: Filter, other: Filter) -> bool:
    if one.include is not None and not any(admits(other, value) for value in one.include):
        return True
    ends: tuple[Any, Any] = one.max, other.min
    return None not in ends and type(ends[0]) is type(ends[1]) and ends[0] < ends[1]
