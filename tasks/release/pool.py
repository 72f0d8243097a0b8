"""The prices of one export, or of several senders' together, from their manifests alone."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from evicore.errors import AnalysisError
from evicore.privacy.histogram import Histogram
from evicore.privacy.measures import MOSTLY_NOISE, BookDraws, ReleasedMeasure
from evicore.privacy.pooling import Survival, pool_histograms
from tasks.errors import InputError
from tasks.ingest.labels import ONLY_SERIES, listed
from tasks.release.manifest import Entry, index_day, read_manifest
from tasks.result_set import ResultSet
from tasks.spelling import name_key, require_series

COLUMNS = [
    *("series", "senders", "measure", "probability", "return_period", "attachment", "layer_limit"),
    *("estimate", "estimate_lower", "estimate_upper", "level", "currency", "index_date", "basis"),
    *("status", "reason", "flags"),
]
FLAGS = {
    "sender_left_out": "A sender's release of this series has no histogram, and is not included.",
    "sender_unstated": "Several exports name no sender. Check that they hold different claims.",
    "currency_unstated": "No sender states a currency. Check that all use the same.",
    "index_date_unstated": "A sender states no index date. Its amounts are taken as they are.",
    "senders_differ": (
        "One sender's large claims are over ten times another's. Check that all use the same "
        "units; the largest decide the prices."
    ),
    "unit_capped": (
        "A sender kept only the largest claims of each claimant or event. Prices are of the claims "
        "kept, so those per year may be too low."
    ),
    "before_limits": "A sender declared policy limits. Prices are of the losses before any limit.",
    "holdout": "A sender counted only a holdout part of its claims, which stands for them all.",
    MOSTLY_NOISE: (
        "Too few claims reach this layer to show through the noise, so its price rests on smaller "
        "claims and may be out by a large factor. A higher ε helps only a little: ask the sender "
        "for a larger series, such as several lines together, or price a lower layer."
    ),
}
_MOST_SCALE_RATIO = 10


@dataclass(frozen=True, slots=True)
class Member:
    """A release, with the export that it came in and the name by which it is matched."""

    export: Path
    sender: str | None
    name: str
    entry: Entry

    def __str__(self) -> str:
        return f"'{self.name}' in {self.export}"


class Pool:
    """Releases that are priced as one book. Those without a histogram are `unmeasured`."""

    def __init__(self, members: Sequence[Member]) -> None:
        names = {name_key(member.name): member.name for member in reversed(members)}
        self.name = " + ".join(names[key] for key in sorted(names))
        self.members = [member for member in members if member.entry.statistics]
        self.unmeasured = [member for member in members if not member.entry.statistics]

    def currency(self) -> str | None:
        by_currency = {(m.entry.currency or "").strip().upper(): m for m in self.members}
        if len(by_currency) > 1:
            found = [f"{m} is in {code or 'no stated currency'}" for code, m in by_currency.items()]
            raise InputError(
                f"Mixed currencies cannot be pooled: {listed(found)}. Price them apart. A sender "
                "who stated none can set `release.currency` and export again, at no cost."
            )
        return next(iter(by_currency), None) or None

    def restatement(self, inflation: float | None) -> tuple[str | None, list[float]]:
        """The latest index date, and the factor that brings each member's amounts to it."""
        stated = {m.entry.index_date: m for m in self.members if m.entry.index_date}
        latest = max(stated, key=index_day, default=None)
        if latest is None:
            return None, [1.0] * len(self.members)
        days = [index_day(member.entry.index_date or latest) for member in self.members]
        lags = [(index_day(latest) - day).days / 365.25 for day in days]
        if inflation is None and any(lags):
            found = [f"{member} is in the money of {day}" for day, member in stated.items()]
            raise InputError(
                f"The index dates differ: {listed(found)}. Give the yearly rate that restates them "
                f"to {latest}, such as --inflation 0.03, or --inflation 0 to leave them alone."
            )
        return latest, [(1 + (inflation or 0)) ** lag for lag in lags]


def _gather(exports: Sequence[Path], only: Sequence[str]) -> tuple[list[Pool], list[str]]:
    """The pools, and notes on what was left out.

    Series of the same name are pooled. If each export has one series, their names need not agree.
    """
    by_export, notes = [], []
    for export in exports:
        manifest = read_manifest(export)
        latest = [entry for entry in manifest.releases if entry.latest]
        if earlier := len(manifest.releases) - len(latest):
            notes.append(f"{export}: {earlier:,} left out, as later releases replace them.")
        names = _names(latest)
        by_export.append(
            [Member(export, manifest.sender, *named) for named in zip(names, latest, strict=True)]
        )
    if only:
        require_series(only, (m.name for members in by_export for m in members), "in the exports")
        wanted = set(map(name_key, only))
        by_export = [[m for m in each if name_key(m.name) in wanted] for each in by_export]
    notes += [
        f"{e} adds no series." for e, each in zip(exports, by_export, strict=True) if not each
    ]
    _refuse_repeats([member for members in by_export for member in members])

    one_each = all(len(members) <= 1 for members in by_export)
    groups: defaultdict[str, list[Member]] = defaultdict(list)
    for members in by_export:
        for member in members:
            groups["" if one_each else name_key(member.name)].append(member)
    if sum(map(bool, by_export)) > 1 and all(len(group) == 1 for group in groups.values()):
        raise InputError(
            "The exports have no series of the same name, so nothing would be pooled. Choose one "
            "series of each with --series, or price each export alone."
        )
    return [Pool(groups[key]) for key in sorted(groups)], notes


def _names(entries: Sequence[Entry]) -> list[str]:
    """Each series' name, with its data set's where the export has several that it could be in."""
    several = len({entry.dataset for entry in entries}) > 1
    names = [e.dataset if several and e.series == ONLY_SERIES else e.series for e in entries]
    uses = Counter(map(name_key, names))
    return [
        name if uses[name_key(name)] == 1 else f"{entry.dataset} / {entry.series}"
        for name, entry in zip(names, entries, strict=True)
    ]


def _refuse_repeats(members: Sequence[Member]) -> None:
    """Claims that are counted twice would make the intervals too narrow."""
    releases: dict[int, Member] = {}
    series: dict[tuple[str, ...], Member] = {}
    for member in members:
        entry = member.entry
        if (first := releases.setdefault(entry.release_id, member)) is not member:
            raise InputError(f"The same release is given twice: {first} and {member}. Drop one.")
        if member.sender:
            key = tuple(map(name_key, (member.sender, entry.dataset, entry.series)))
            if (first := series.setdefault(key, member)) is not member:
                raise InputError(
                    f"{first} and {member} are releases of the same series from {member.sender}, "
                    "so they may hold the same claims. Keep the later one."
                )


@dataclass(frozen=True, slots=True)
class PoolRequest:
    """What to price. A layer is its attachment and its limit, or None for no limit."""

    quantiles: Sequence[float] = ()
    return_periods: Sequence[float] = ()
    layers: Sequence[tuple[float, float | None]] = ()
    series: Sequence[str] = ()
    level: float = 0.95
    inflation: float | None = None


def price_exports(exports: Sequence[Path], request: PoolRequest) -> tuple[ResultSet, list[str]]:
    """One row per pooled series and measure, and notes on what was left out."""
    pools, notes = _gather(exports, request.series)
    if not any(pool.members for pool in pools):
        reasons = [_why_unmeasured(member) for pool in pools for member in pool.unmeasured]
        raise InputError(" ".join(["Nothing can be priced.", *(reasons[:3] or notes)]))
    rows: list[dict[str, Any]] = []
    for pool in pools:
        if pool.members:
            notes += map(_why_unmeasured, pool.unmeasured)
            rows += _priced(pool, request)
        else:
            reason = _why_unmeasured(pool.unmeasured[0])
            refusal = {"status": "not_measured", "reason": reason, "flags": []}
            rows.append({"series": pool.name, "senders": 0, **refusal})
    return ResultSet(COLUMNS, [tuple(map(row.get, COLUMNS)) for row in rows]), notes


def _priced(pool: Pool, request: PoolRequest) -> Iterator[dict[str, Any]]:
    currency = pool.currency()
    index_date, factors = pool.restatement(request.inflation)
    parts = [m.entry.statistics.histogram() for m in pool.members if m.entry.statistics]

    @cache
    def book(*, per_year: bool = False) -> BookDraws:
        years = _years(pool.members) if per_year else None
        return BookDraws(pool_histograms(parts, factors=factors, years=years), request.level)

    shared = {
        "series": pool.name,
        "senders": len(parts),
        "level": request.level,
        "currency": currency,
        "index_date": index_date,
    }
    flags = _flags(pool, parts, currency)

    def row(
        measure: str, work_out: Callable[..., ReleasedMeasure], **terms: float | None
    ) -> dict[str, Any]:
        named = shared | {"measure": measure, **terms}
        try:
            found = work_out(*terms.values())
        except AnalysisError as error:
            return named | {"status": error.status, "reason": str(error), "flags": flags}
        return named | {
            "estimate": found.estimate,
            "estimate_lower": found.lower,
            "estimate_upper": found.upper,
            "basis": found.basis,
            "status": "ok",
            "flags": [*flags, *found.flags],
        }

    yield row("gamma", lambda: book().gamma())
    for p in request.quantiles:
        yield row("quantile", lambda p: book().quantile(p), probability=p)
    for period in request.return_periods:
        yield row(
            "return_level", lambda t: book(per_year=True).return_level(t), return_period=period
        )
    for attachment, limit in request.layers:
        layer = {"attachment": attachment, "layer_limit": limit}
        yield row("layer_per_claim", lambda a, w: book().layer_loss(a, w), **layer)
        yield row(
            "layer_per_year", lambda a, w: book(per_year=True).layer_loss(a, w, years=1), **layer
        )


def _years(members: Sequence[Member]) -> list[float]:
    if unstated := [member for member in members if member.entry.exposure_years is None]:
        raise AnalysisError(
            f"no years of exposure are stated for {listed(unstated, 3)}. The sender can set "
            "`exposure_years` and export again",
            "no_exposure",
        )
    return [member.entry.exposure_years for member in members if member.entry.exposure_years]


def _flags(pool: Pool, parts: Sequence[Histogram], currency: str | None) -> list[str]:
    entries, pooled = [member.entry for member in pool.members], len(parts) > 1
    scales = [Survival(part).tail_start for part in parts]
    raised = {
        "sender_left_out": bool(pool.unmeasured),
        "sender_unstated": sum(not member.sender for member in pool.members) > 1,
        "currency_unstated": pooled and currency is None,
        "index_date_unstated": pooled and not all(entry.index_date for entry in entries),
        "senders_differ": max(scales) > _MOST_SCALE_RATIO * min(scales),
        "unit_capped": any(entry.unit_cap for entry in entries),
        "before_limits": any(part.censored is not None for part in parts),
        "holdout": any(entry.calibration == "holdout" for entry in entries),
    }
    return [flag for flag, is_raised in raised.items() if is_raised]


def _why_unmeasured(member: Member) -> str:
    if member.entry.calibration == "public":
        return (
            f"The tail of {member} was stated by its sender, not measured. Ask for a release with "
            "`calibration: private`."
        )
    return (
        f"The release of {member} was drawn by an earlier version of evicore, which measured no "
        "histogram. Ask the sender for a new release."
    )
