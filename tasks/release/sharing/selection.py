"""The releases that may leave the company: those that the current config still describes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from tasks.config.load import load_config
from tasks.errors import ConfigError, EviError
from tasks.ingest.labels import counted, listed, match_key
from tasks.release.ledger.account import Account
from tasks.release.ledger.definition import Definition
from tasks.release.ledger.entries import Ledger, ReleaseStatus, Spend
from tasks.release.ledger.reading import counted_ledger
from tasks.release.ledger.upgrade import definitions_in
from tasks.release.stage import digest_of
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
        notes: For the sender alone.
    """

    releases: pl.DataFrame = field(repr=False)
    exceedances: pl.DataFrame = field(repr=False)
    sent: Sequence[Definition]
    spent: Sequence[Definition]
    total: float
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
        current, notes = _current_config(results, ledger, config)
        with_former = every and all(definition.enabled for definition in current)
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
        releases, exceedances = _rows(results, ledger, choices)
    return Export(
        releases,
        exceedances,
        sent=list({c.spend.definition.digest: c.spend.definition for c in choices}.values()),
        spent=[ledger.definitions[digest] for digest in ledger.spends],
        total=max(ledger.totals.values()),
        sender=next((one.sender for one in current), None),
        notes=[*notes, *_doubts(choices, releases)],
    )


def _current_config(
    results: Connection, ledger: Ledger, given: Path | None
) -> tuple[list[Definition], list[str]]:
    """The latest run's definitions, unless its config file has been edited since; and notes."""
    run = results.sql(read_sql("latest_definitions")).fetchall()
    if not run:
        return [], []
    [(run_id, narrowed, config, config_file, file_digest, digests)] = run
    path = given or (Path(config_file) if config_file else None)
    if path is None or (digest_of(path) in (None, file_digest) and not (given and narrowed)):
        stored = [ledger.definitions[one] for one in digests] if digests else definitions_in(config)
        advice = f"Run {run_id} narrowed its config. To follow the file: evi export {path}"
        return stored, [advice] if narrowed and path else []
    try:
        edited = load_config(path)
    except ConfigError as error:
        raise ConfigError(f"{path} has changed since run {run_id}. Run it first. {error}") from None
    definitions = [Definition.of(one, edited.release, None) for one in edited.datasets]
    return definitions, [f"{path} is not as in run {run_id}. The export follows the file."]


def _accounts(
    results: Connection, ledger: Ledger, current: Sequence[Definition], *, with_former: bool
) -> list[Account]:
    """One for each data set. A former one is described by the last config that had it."""
    rows = results.sql(read_sql("last_series")).fetchall()
    series = {match_key(dataset): names for dataset, _, names in rows}
    configured = {definition.origin.name for definition in current}

    def account(definition: Definition) -> Account:
        name = definition.origin.name
        drawn = (s.series for s in _spends(ledger) if s.definition.origin.name == name)
        found = series.get(name) or set(drawn)
        wanted = found if definition.listed is None else definition.listed_series()
        return Account(ledger, definition, wanted, configured)

    accounts = list(map(account, current))
    if with_former:
        by_age = sorted(_spends(ledger), key=lambda spend: spend.release_id)
        digests = [spend.definition.digest for spend in by_age] + [d for _, d, _ in rows if d]
        for definition in map(ledger.definitions.__getitem__, dict.fromkeys(reversed(digests))):
            if all(definition.origin.name not in other.names for other in accounts):
                accounts.append(account(definition))
    return accounts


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
    return (
        s for spends in ledger.spends.values() for s in spends if s.status == ReleaseStatus.RELEASED
    )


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
    results: Connection, ledger: Ledger, choices: Sequence[_Choice]
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A series keeps the spelling that it was drawn with: one row could have changed today's."""
    stated = pl.DataFrame(
        [
            {
                "release_id": c.spend.release_id,
                "dataset": c.current.dataset,
                "series": c.series if c.current.listed else c.spend.series,
                "latest": c.is_latest,
                "total_epsilon": ledger.totals[c.spend.account],
                "currency": c.spend.definition.currency or c.current.currency,
                "index_date": c.spend.definition.index_date or c.current.index_date,
                "exposure_years": (
                    c.spend.definition.years_of(c.spend.series) or c.current.years_of(c.series)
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
