"""What was assumed of a series' years, and what changed in them, in words."""

import math
from collections.abc import Iterable

import numpy as np

from evicore.risk.years.counts import Trend
from evicore.risk.years.history import Span
from evicore.tail.sample import Bools, Floats, Ints

Notes = tuple[str, ...]
_DEVELOP = "if claims of the last years are open or not yet reported, set `development`"


def on_trend(
    trend: Trend, slope: float, error: float, large: int, span: Span, sloped: bool, placed: bool
) -> Notes:
    """`sloped` says whether a slope was fitted, and `placed` whether the dates fit the time."""
    words = f"the claim rate is projected to {span.priced} by {math.expm1(slope):+.1%} a year"
    if trend == "fit":
        words += f" (standard error {error:.1%}), fitted to the {large:,} largest claims"
        return (words, _DEVELOP) if slope < -error else (words,)
    if trend != "auto":
        return (words,) if trend else ()
    if slope:
        return (f"{words}, the rise that the {large:,} largest claims support",)
    why = "the years show no rise" if sloped else "it takes five mature years to show one"
    return (f"no trend is used, as {why if placed else 'the dates do not span the stated years'}",)


def on_left_out(short: Ints, span: Span) -> Notes:
    years = [*short, *range(span.years.stop, span.priced)]
    return (f"the claim rate leaves out {named(years)}",) if years else ()


def named(years: Iterable[object]) -> str:
    *earlier, last = map(str, years)
    return f"{', '.join(earlier)} and {last}" if earlier else last


def on_frequency(counts: Ints, sizes: Floats, years: Ints, short: int, empty: Bools) -> Notes:
    """`counts` are of the large claims and of all. `sizes` is each year's exposure over next's."""
    time, seen = sizes.cumsum(), counts[0].cumsum()
    flag, claims = "frequency not constant:", f"the {seen[-1]:,} largest claims"
    if short:  # all the claims may show what the large ones only hint at
        due = counts[:, :-short].sum(axis=1) * (time[-1] / time[-short - 1] - 1)
        large, every = counts[:, -short:].sum(axis=1)
        return (
            f"{flag} {large:,} of {claims} and {every:,} in all fall in {named(years[-short:])}, "
            f"where the earlier years lead one to expect {due[0]:,.1f} and {due[1]:,.0f}",
            f"{_DEVELOP}, and if the book has shrunk, give its `exposure`",
        )
    if empty.any():
        return (f"{flag} {years[empty][0]} has no claims, so add them or give it an exposure of 0",)
    share = time[:-1] / time[-1]
    cut = int((np.abs(seen[:-1] - share * seen[-1]) / np.sqrt(share * (1 - share))).argmax())
    before, after = seen[cut] / time[cut], (seen[-1] - seen[cut]) / (time[-1] - time[cut])
    scaled = " (both scaled to the year priced)" if sizes.max() != 1 else ""
    rise = "if the rise will last, give the `exposure` or state a `trend`"
    return (
        f"{flag} {claims} have become {'more' if after > before else 'less'} frequent, from "
        f"{before:.3g} a year before {years[cut + 1]} to {after:.3g} since{scaled}",
        rise if after > before else _DEVELOP,
    )


def on_size(change: float, year: int, large: int) -> Notes:
    words = (
        f"tail not constant: the {large:,} largest claims are typically {abs(change):.0%} "
        f"{'larger' if change > 0 else 'smaller'} from {year} on than before"
    )
    return (words,) if change > 0 else (words, _DEVELOP)
