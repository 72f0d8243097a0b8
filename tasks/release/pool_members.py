"""Which releases of several exports are priced together, and whether they may be."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from tasks.errors import InputError
from tasks.ingest.labels import ONLY_SERIES, listed
from tasks.release.manifest import Entry, index_day, read_manifest
from tasks.spelling import name_key, require_series


@dataclass(frozen=True, slots=True)
class Member:
    """A release, with the export that it came in and the name by which it is matched."""

    export: Path
    sender: str | None
    name: str
    entry: Entry

    def __str__(self) -> str:
        return f"'{self.name}' in {self.export}"


@dataclass(frozen=True, slots=True)
class Pool:
    """Releases that are priced as one book. Those without a histogram are `unmeasured`."""

    name: str
    members: list[Member]
    unmeasured: list[Member]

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


def gather(exports: Sequence[Path], only: Sequence[str]) -> tuple[list[Pool], list[str]]:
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
    return [_pool(groups[key]) for key in sorted(groups)], notes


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


def _pool(members: Sequence[Member]) -> Pool:
    names = {name_key(member.name): member.name for member in reversed(members)}
    return Pool(
        " + ".join(names[key] for key in sorted(names)),
        [member for member in members if member.entry.statistics],
        [member for member in members if not member.entry.statistics],
    )
