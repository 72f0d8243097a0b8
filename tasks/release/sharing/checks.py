"""Why an export stops: the ledger's premises do not hold, or the budget would be passed."""

import math
import shlex
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import polars as pl

from tasks.config.dataset.source import yaml_value
from tasks.errors import EviError
from tasks.ingest.labels import listed, match_key
from tasks.release.ledger.entries import Draw, Ledger, latest
from tasks.release.sharing.selection import Followed, Request
from tasks.store.layout import DEFAULT_STORE, Store

_STOPPED = "Nothing was exported."


def require_one_ledger(store: Store, followed: Followed) -> None:
    """Each working folder has a default store. Only the one beside the config or claims exports."""
    folder, file = store.folder.resolve(), followed.file
    is_default = followed.in_default_store and store.folder.name == DEFAULT_STORE.name
    if not is_default or (followed.store and followed.store.resolve() == folder):
        return
    if followed.store:
        raise EviError(
            f"{_STOPPED} The config names another store than {folder}, and each has a budget of "
            f"its own. Export with `--store {shlex.quote(str(followed.store))}`."
        )
    places = [file] if file else [p for one in followed.definitions for p in one.dataset.path]
    local = [path.resolve().parent for path in places if isinstance(path, Path)]
    if local and all(place == folder.parent or place.is_relative_to(folder) for place in local):
        return
    beside = [place / DEFAULT_STORE for place in local if (place / DEFAULT_STORE).is_dir()]
    home = next(iter(beside), folder)
    remedy = (
        f"add `store: {yaml_value(str(home))}` to {file} and run again"
        if file
        else f"run again, and from now on, with `--set {shlex.quote(f'store={home}')}`"
    )
    raise EviError(
        f"{_STOPPED} {folder} was only the working folder's default store, so a run from another "
        f"folder has a ledger and a budget of its own. To keep to one store, {remedy}."
    )


def require_sound_draws(ledger: Ledger, draws: Sequence[Draw]) -> None:
    if stops := {draw.dataset: draw.obstacle for draw in draws if draw.obstacle}:
        lines = [f"'{name}': {obstacle} Then run again." for name, obstacle in stops.items()]
        raise EviError("\n".join([_STOPPED, *lines]))
    rule = ledger.rule()
    for draw in draws:
        if (split := _holdout(draw)) and draw not in ledger.paid:
            others = [d.charge for d in ledger.paid.union(draws) if _holdout(d) != split]
            if rule.cost(draw.charge, others):
                raise EviError(
                    f"{_STOPPED} The holdout of '{draw.dataset}' uses, without noise, claims that "
                    "another exported release protects. Choose another calibration, or the `id` "
                    "and `holdout_share` of that release if it was a holdout too."
                )


def _holdout(draw: Draw) -> tuple[str, float] | None:
    """What decides which claims a draw leaves unprotected."""
    if draw.settings["release.calibration"] != "holdout":
        return None
    return match_key(draw.settings.get("id") or ""), draw.settings["release.holdout_share"]


def require_budget(
    ledger: Ledger, draws: Sequence[Draw], releases: pl.DataFrame, request: Request
) -> None:
    total, budget = _total(ledger, draws), ledger.release.budget
    if total > budget:
        ways = [f"- {way}" for way in _Ways(ledger, draws, releases, request)]
        problem = f"It would take a claim to ε = {total:g}, above release.budget ({budget:g})."
        raise EviError("\n".join([f"{_STOPPED} {problem}", *ways]))


def _total(ledger: Ledger, draws: Collection[Draw], declared: Collection[str] = ()) -> float:
    """The most that a claim of these draws would have cost, once they are paid for."""
    charges = [draw.charge for draw in ledger.paid.union(draws)]
    return ledger.rule(declared).most((draw.charge for draw in draws), charges)


@dataclass(frozen=True)
class _Ways:
    """What the sender can do about an export that is over the budget. Each has been tried."""

    ledger: Ledger
    draws: Sequence[Draw]
    releases: pl.DataFrame
    request: Request

    def __iter__(self) -> Iterator[str]:
        ledger, budget = self.ledger, self.ledger.release.budget
        options = self._narrower()
        yield (
            f"This narrower export fits: `{shlex.join(['evi', 'export', *options])}`."
            if options is not None
            else "No narrower export fits."
        )
        names = {draw.charge.dataset: draw.dataset for draw in self.draws}
        if self._fits(self.draws, names):
            declared = [*ledger.release.new_claims]
            declared += [name for key, name in names.items() if key not in ledger.declared]
            every = listed(sorted({f"'{d.dataset}'" for d in ledger.paid.union(self.draws)}))
            yield (
                f"Only if no claim is in two of {every}, add `new_claims: {yaml_value(declared)}` "
                "under `release` and run again. The statement then quotes that as your word."
            )
        charges = [draw.charge for draw in self.draws]
        left = budget - ledger.rule().most(charges, [draw.charge for draw in ledger.paid])
        count = ledger.rule().most(charges, [charge._replace(epsilon=1) for charge in charges])
        if (smaller := math.floor(round(100 * left / count, 6)) / 100) > 0:
            yield f"Draws with more noise fit: set `epsilon: {smaller:g}` and run again."
        shared = min(ledger.epsilon.values())
        keep = f" and `epsilon: {shared:g}`" * (shared < ledger.release.epsilon)
        yield f"Or protect each claim less, with `budget: {_total(ledger, self.draws):g}`{keep}."

    def _narrower(self) -> list[str] | None:
        """The options of an export of some of the latest draws, or else of those paid for."""
        ledger, request = self.ledger, self.request
        config = [str(request.config)] if request.config else []
        options = config + ["--paid"] * request.paid
        drawn = map(ledger.drawn_of, ledger.definitions)
        books = [latest([draw for draw in own if draw in self.draws]) for own in drawn]
        if whole := self._fitting(books):
            series = self._series(whole) if request.series else []
            names = dict.fromkeys(draw.dataset for draw in whole)
            return options + _repeated("--dataset", names) + _repeated("--series", series)
        for book in books:
            if columns := self._fitting([[draw] for draw in book]):
                series = self._series(columns)
                return [*options, "--dataset", book[0].dataset, *_repeated("--series", series)]
        paid = [d for one in ledger.definitions for d in ledger.described(one) if d in ledger.paid]
        return [*config, "--paid"] if paid and self._fits(paid) else None

    def _fitting(self, groups: Sequence[list[Draw]]) -> list[Draw]:
        """Each group in turn that has a release to send and still fits."""
        kept: list[Draw] = []
        for group in groups:
            if self._series(group) and self._fits(kept + group):
                kept += group
        return kept

    def _fits(self, draws: Collection[Draw], declared: Collection[str] = ()) -> bool:
        return _total(self.ledger, draws, declared) <= self.ledger.release.budget

    def _series(self, draws: Sequence[Draw]) -> list[str]:
        is_ours = pl.col("draw_id").is_in([draw.draw_id for draw in draws])
        return self.releases.filter(is_ours)["series"].unique().sort().to_list()


def _repeated(option: str, values: Collection[str]) -> list[str]:
    return [word for value in values for word in (option, value)]
