"""The releases that may leave the company: those that the current config still describes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from tasks.errors import EviError
from tasks.ingest.labels import counted, listed
from tasks.release.ledger.account import Account
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Ledger, ReleaseStatus, Spend
from tasks.release.ledger.reading import CurrentConfig, counted_ledger, current_config
from tasks.spelling import name_key, require_series
from tasks.store.layout import Connection, Store, read_sql
from tasks.store.snapshot import open_read_only


@dataclass(frozen=True)
class Export:
    """What is sent, under exported ids, and what the statement and the sender must be told.

    Attributes:
        releases: Rows of the `releases` view, with the manifest's columns.
        exceedances: Their rows of `synthetic_exceedances`.
        sent: What each of those releases measured.
        spent: The same of every spend in the store.
        total: The most that all the store's releases have cost any one claim.
        shown: The spends that it tells of, and whether each could still be refunded.
        notes: For the sender alone.
    """

    store: Store
    releases: pl.DataFrame = field(repr=False)
    exceedances: pl.DataFrame = field(repr=False)
    sent: Sequence[Definition]
    spent: Sequence[Definition]
    total: float
    shown: Mapping[int, bool] = field(repr=False)
    sender: str | None = None
    notes: Sequence[str] = ()


@dataclass(frozen=True)
class _Choice:
    """A release to send, with its series' name and its data set's definition of today."""

    spend: Spend
    series: str
    current: Definition
    is_latest: bool


def select_export(
    store: Store, only: Sequence[str] = (), *, every: bool = False, config: Path | None = None
) -> Export:
    """Each series' standing release; with `every`, also earlier ones and former data sets'."""
    with open_read_only(store) as results:
        ledger = counted_ledger(store, results)
        current = current_config(results, ledger, config)
        notes = list(current.notes)
        with_former = every and all(definition.enabled for definition in current.definitions)
        accounts = _accounts(results, ledger, current, with_former=with_former)
        choices, left_out = _choose(ledger, accounts, every)
        notes += [
            f"Left out, as {reason}: {listed(sorted(names))}." for reason, names in left_out.items()
        ]
        if not choices:
            advice = 'To see why: evi sql "SELECT series, release_status FROM tail_index"'
            problem = f"The latest run in {store.folder} has no release to export."
            raise EviError("\n".join([problem, *(notes or [advice])]))
        if only:
            choices = _only(choices, only, notes)
        totals = ledger.totals()
        releases, exceedances = _rows(results, totals, choices)
        notes += ledger.rises(results, current.terms.budget)
    shown = [*(choice.spend for choice in choices), *_refusals_shown(accounts, only)]
    return Export(
        store,
        releases,
        exceedances,
        sent=list({c.spend.definition.digest: c.spend.definition for c in choices}.values()),
        spent=ledger.drawn,
        total=max(totals.values()),
        shown={spend.release_id: spend.refundable for spend in shown},
        sender=next((one.sender for one in current.definitions), None),
        notes=[*notes, *_doubts(choices, releases)],
    )


def _accounts(
    results: Connection, ledger: Ledger, current: CurrentConfig, *, with_former: bool
) -> list[Account]:
    """One for each data set. A former one is described by the last config that had it."""
    accounts = [current.account(ledger, definition) for definition in current.definitions]
    if with_former:
        rows = results.sql(read_sql("last_series")).fetchall()
        by_age = sorted(_spends(ledger), key=lambda spend: spend.release_id)
        digests = [spend.definition.digest for spend in by_age] + [d for _, d, _ in rows if d]
        for definition in map(ledger.definitions.__getitem__, dict.fromkeys(reversed(digests))):
            if all(definition.origin.name not in other.names for other in accounts):
                accounts.append(current.account(ledger, definition))
    return accounts


def _refusals_shown(accounts: Sequence[Account], only: Sequence[str]) -> list[Spend]:
    """That a series is missing from an export, or has an older release, tells of its refusal."""
    wanted = set(map(name_key, only))
    return [
        spend
        for account in accounts
        for series in account.places
        for spend in account.spends_of(series)
        if spend.status != ReleaseStatus.RELEASED and not account.changes_since(spend)
        if not wanted or wanted & {name_key(series), name_key(spend.series)}
    ]


def _choose(
    ledger: Ledger, accounts: Sequence[Account], every: bool
) -> tuple[list[_Choice], dict[str, set[str]]]:
    """The releases to send, and by reason the series that are left out."""
    choices: dict[Spend, _Choice] = {}
    reasons: dict[Spend, str] = {}
    superseded: set[Spend] = set()
    for account in accounts:
        definition = account.definition
        for spend in _spends(ledger):
            name = spend.definition.origin.name
            if name == definition.origin.name or (name in account.names and spend not in reasons):
                reasons[spend] = _reason(account, spend) or _absent(definition)
        for series in account.places:
            standing = account.standing(series)
            for spend in account.spends_of(series):
                is_wanted = spend.status == ReleaseStatus.RELEASED and (every or spend is standing)
                if is_wanted and not _reason(account, spend):
                    choices[spend] = _Choice(spend, series, definition, spend is standing)
                elif standing and spend.release_id < standing.release_id:
                    superseded.add(spend)

    left_out = defaultdict(set)
    last = {spend.account: spend for spend in sorted(_spends(ledger), key=lambda s: s.release_id)}
    for spend in _spends(ledger) if every else set(last.values()) - superseded:
        if spend not in choices:
            reason = reasons.get(spend, "its data set is not in the config")
            left_out[reason].add(f"'{spend.series}' of '{spend.definition.dataset}'")
    return list(choices.values()), dict(sorted(left_out.items()))


def _spends(ledger: Ledger) -> Iterator[Spend]:
    """Those that gave a release."""
    return (spend for spend in ledger if spend.status == ReleaseStatus.RELEASED)


def _reason(account: Account, spend: Spend) -> str | None:
    """Why the config does not let this release go, whichever series the data have."""
    definition = account.definition
    if spend.withdrawn:
        return "it was withdrawn"
    if not definition.enabled:
        return "release.enabled is false"
    if spend.definition.grouping != definition.grouping:
        return "the config groups the claims otherwise"
    if definition.filters_out(spend.group):
        return "the config filters its series out"
    if spend.column not in (definition.wide_columns or ("",)):
        return "the config has changed (amount)"
    if changes := account.changes_since(spend):
        return f"the config has changed ({listed(changes)})"
    return None


def _absent(definition: Definition) -> str:
    if definition.listed:
        return "its series is not in release.series"
    return "the last run did not have its series"


def _only(choices: list[_Choice], names: Sequence[str], notes: list[str]) -> list[_Choice]:
    known = [name for choice in choices for name in (choice.series, choice.spend.series)]
    try:
        require_series(names, known, "with a release to export")
    except EviError as error:
        raise type(error)("\n".join([str(error), *notes])) from None
    wanted = set(map(name_key, names))
    return [c for c in choices if wanted & {name_key(c.series), name_key(c.spend.series)}]


def _rows(
    results: Connection, totals: Mapping[str, float], choices: Sequence[_Choice]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A series keeps the spelling that it was drawn with: one row could have changed today's."""
    stated = pl.DataFrame(
        [
            {
                "release_id": c.spend.release_id,
                "dataset": c.current.dataset,
                "series": c.series if c.current.listed else c.spend.series,
                "latest": c.is_latest,
                "total_epsilon": totals[c.spend.definition.digest],
                "currency": c.spend.definition.currency or c.current.currency,
                "index_date": c.spend.definition.index_date or c.current.index_date,
                "exposure_years": (
                    c.spend.definition.years_of(c.spend.series)
                    or c.current.years_of(c.series)
                    or c.spend.definition.years_in_window(c.spend.day)
                ),
            }
            for c in choices
        ],
        infer_schema_length=None,
    )
    stored = results.sql("FROM releases").pl().drop(stated.columns[1:], strict=False)
    releases = stated.join(stored, on="release_id")
    values = results.sql(
        "SELECT release_id, threshold, exceedance, amount FROM synthetic_exceedances"
    )
    names = releases.select("release_id", "export_id", "dataset", "series")
    exceedances = values.pl().join(names, on="release_id")
    exported = pl.col("export_id").alias("release_id")
    return releases.with_columns(exported), exceedances.with_columns(exported)


def _doubts(choices: Sequence[_Choice], releases: pl.DataFrame) -> list[str]:
    redraw = "The next period mends that, or `evi withdraw --redraw` and a run."
    unpriced = releases.filter(pl.col("statistics").is_null(), pl.col("calibration") != "public")
    doubts = {
        f"An earlier version drew them, so `evi pool` cannot price them. {redraw}": len(unpriced),
        "The run that drew them was pruned, so a later run's config is taken to describe them. If "
        "it was corrected in between, withdraw them.": sum(
            choice.spend.definition.assumed for choice in choices
        ),
        "The manifest gives `exposure_years` as it was when they were drawn, not as it is in the "
        f"config. {redraw}": sum(
            c.spend.definition.years_of(c.spend.series) not in (None, c.current.years_of(c.series))
            for c in choices
        ),
    }
    return [f"Note on {counted(n, 'release')}: {text}" for text, n in doubts.items() if n]
