"""Taking a release back. Its spend stays, unless the release never left and is erased."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from pathlib import Path

import polars as pl

from tasks.errors import ConfigError, EviError
from tasks.ingest.labels import listed
from tasks.release.ledger.claim_sets import ClaimSets
from tasks.release.ledger.due import Decision
from tasks.release.ledger.entries import Ledger
from tasks.release.ledger.reading import current_config
from tasks.release.ledger.upgrade import count_earlier_spends
from tasks.spelling import name_key, require_series
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse

_SHOWN = ("release_id", "export_id", "dataset", "series", "period")


@dataclass(frozen=True)
class Withdrawn:
    """The releases, and the most that a claim of their data sets had cost and has cost now."""

    rows: pl.DataFrame
    before: float
    after: float
    notes: Sequence[str]


def withdraw(
    warehouse: Warehouse,
    releases: Sequence[str] = (),
    series: Sequence[str] = (),
    dataset: str | None = None,
    *,
    redraw: bool = False,
    unsent: bool = False,
    config: Path | None = None,
    today: date | None = None,
) -> Withdrawn:
    """Withdraw `releases`, each an id or a series' name, and the last release of each of `series`.

    With neither, the last release of every series of `dataset`. With `unsent`, the releases that
    were never exported take the place of the last ones, and are erased and refunded.
    """
    connection = warehouse.connection
    rows = _chosen(warehouse, releases, series, dataset, unsent=unsent)
    if rows.is_empty():
        return Withdrawn(rows.select(_SHOWN), 0, 0, [])
    ids = set(rows["release_id"])
    ledger = Ledger(connection)
    count_earlier_spends(connection, ledger, ClaimSets(connection))
    [(budget,)] = warehouse.rows("SELECT arg_max(budget, run_id) FROM history.runs")
    notes = ledger.rises(connection, budget)
    touched = {spend.definition.digest for spend in ledger if spend.release_id in ids}
    before = ledger.totals()
    if unsent:
        ledger.refund(ids)

    connection.begin()
    try:
        warehouse.append(
            "history.ledger_withdrawals",
            rows.select(withdrawn_release="release_id").with_columns(
                withdrawn_at=now(), redraw_after=ledger.last_id if redraw else 0, erased=unsent
            ),
        )
        connection.execute(read_sql("ledger_erase"))
        ledger.store(warehouse)
        if redraw:
            _require_a_draw(warehouse, touched, config, today or now().date())
    except EviError:
        connection.rollback()
        raise
    warehouse.store.unpublished.touch()
    connection.commit()
    warehouse.publish()
    if unsent:
        warehouse.compact()  # or the deleted values would stay in the file
    old, new = (
        max(totals.get(one, 0.0) for one in touched) for totals in (before, ledger.totals())
    )
    return Withdrawn(rows.select(_SHOWN), old, new, notes)


def _require_a_draw(
    warehouse: Warehouse, touched: Collection[str], config: Path | None, today: date
) -> None:
    """Plan the next run as it will be planned, and refuse if it could not draw these again."""
    ledger = Ledger(warehouse.connection)
    current = current_config(warehouse.connection, ledger, config)
    withdrawn = [ledger.definitions[digest] for digest in touched]
    accounts = [current.account(ledger, one) for one in current.definitions]
    asked = set()
    for theirs in withdrawn:
        heirs = [account for account in accounts if account.has_replaced(theirs)]
        if not heirs:  # it belongs to another config
            accounts.append(current.account(ledger, theirs))
        asked.update(heirs or accounts[-1:])
    run_id = warehouse.next_id("history.ledger", "run_id")
    for account in accounts:
        terms = current.terms.model_copy(update={"calibration": account.definition.calibration})
        decision = Decision(account, list(account.places), terms, today, run_id)
        decision.find_due()
        decision.keep_to_the_budget()
        if decision.decided and account in asked:
            raise EviError(
                " ".join(
                    ["Nothing was withdrawn, as it could not be drawn again.", *decision.notes]
                )
                + " A draw at a lower `release.epsilon` may fit; its cost counts for every series "
                "of the book. To withdraw it all the same, leave out --redraw."
            )
        decision.charge()


def _chosen(
    warehouse: Warehouse,
    releases: Sequence[str],
    series: Sequence[str],
    dataset: str | None,
    *,
    unsent: bool,
) -> pl.DataFrame:
    known = warehouse.connection.sql(read_sql("withdrawable")).pl()
    if dataset is not None:
        names = listed(known["dataset"].unique().sort()) or "none"
        known = known.filter(_is_named(known["dataset"], dataset))
        if known.is_empty():
            raise ConfigError(f"No data set '{dataset}' has a release. Those that do: {names}.")
    known = known.with_columns(is_meant=pl.col("is_last") | unsent)
    chosen = [_by_id_or_name(known, given) for given in releases]
    chosen += [_of_series(known, name) for name in series]
    rows = pl.concat(chosen or [known.filter("is_meant")]).unique("release_id").sort("release_id")
    if unsent and chosen and not all(one["refundable"].any() for one in chosen):
        raise EviError(
            "Nothing was withdrawn: a release that was exported, or that an earlier version of "
            "evicore drew, is never refunded. To withdraw it all the same, leave out --unsent."
        )
    return rows.filter("refundable") if unsent else rows


def _by_id_or_name(known: pl.DataFrame, given: str) -> pl.DataFrame:
    by_id = known.filter(pl.any_horizontal(pl.col("release_id", "export_id").cast(str) == given))
    is_name = _is_named(known["series"], given).any()
    if len(by_id) and is_name:
        raise ConfigError(
            f"{given} is both a release's id and a series' name. Give --series {given}, or the "
            "release's export_id from the `releases` view."
        )
    if by_id.is_empty() and given.isdigit() and not is_name:
        raise ConfigError(f'There is no release {given}. To list them: evi sql "FROM releases"')
    return by_id if len(by_id) else _of_series(known, given)


def _of_series(known: pl.DataFrame, name: str) -> pl.DataFrame:
    require_series([name], known["series"], "with a release")
    rows = known.filter(_is_named(known["series"], name), "is_meant")
    if (in_use := rows.filter("is_in_use")).height:
        rows = in_use
    if len({name_key(dataset) for dataset in rows["dataset"]}) > 1:
        raise ConfigError(
            f"Several data sets have a series '{name}': {listed(rows['dataset'].unique().sort())}. "
            "Choose one with --dataset."
        )
    return rows


def _is_named(names: pl.Series, wanted: str) -> pl.Series:
    return names.is_in([name for name in names.unique() if name_key(name) == name_key(wanted)])
