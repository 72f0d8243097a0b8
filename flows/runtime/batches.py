"""Packing work into tasks. A task has a fixed cost, so each should carry plenty."""

from collections.abc import Sequence
from typing import Literal, TypeVar

Item = TypeVar("Item")

_SHORTEST_SECONDS = 0.5  # below this the task's own cost shows
_LONGEST_SECONDS = 5.0  # above this a retry is dear and progress is coarse
_BATCHES_A_WORKER = 2  # of the work that is left


def pack(
    items: Sequence[Item], seconds: Sequence[float], workers: int, size: int | Literal["auto"]
) -> list[Sequence[Item]]:
    """Consecutive batches: of `size` items, or ever shorter, so that the workers end together."""
    if size != "auto":
        return [items[start : start + size] for start in range(0, len(items), size)]
    batches, start, filled, left = [], 0, 0.0, sum(seconds)
    for end, cost in enumerate(seconds, 1):
        filled += cost
        fair_share = left / (workers * _BATCHES_A_WORKER)
        if filled >= min(max(fair_share, _SHORTEST_SECONDS), _LONGEST_SECONDS) or end == len(items):
            batches.append(items[start:end])
            start, filled, left = end, 0.0, left - filled
    return batches
