"""Packing work into tasks. A task has a fixed cost, so each should carry plenty."""

from collections.abc import Sequence
from typing import Literal, TypeVar

Item = TypeVar("Item")

_SHORTEST_SECONDS = 0.5  # below this the task's own cost shows
_LONGEST_SECONDS = 5.0  # above this a retry is dear and progress is coarse
_BATCHES_A_WORKER = 4


def pack(
    items: Sequence[Item], seconds: Sequence[float], workers: int, size: int | Literal["auto"]
) -> list[Sequence[Item]]:
    """Consecutive batches: of `size` items, or of about equal estimated time."""
    if size != "auto":
        return [items[start : start + size] for start in range(0, len(items), size)]
    fair_share = sum(seconds) / (workers * _BATCHES_A_WORKER)
    target = min(max(fair_share, _SHORTEST_SECONDS), _LONGEST_SECONDS)
    batches, start, filled = [], 0, 0.0
    for end, cost in enumerate(seconds, 1):
        filled += cost
        if filled >= target or end == len(items):
            batches.append(items[start:end])
            start, filled = end, 0.0
    return batches
