"""The config that an export follows, the draws that it asks for, and their releases.

The config and the request alone choose the draws. Each is paid for whether or not a release of it
goes, since the lack of one is an outcome of its noise too.
"""

import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import polars as pl

from evicore.privacy.budget import Budget
from tasks.config.dataset.model import Dataset
from tasks.config.explain import nearest
from tasks.config.load import resolve_config
from tasks.config.release import ReleaseSettings
from tasks.errors import ConfigError, EviError
from tasks.ingest.labels import listed, match_key
from tasks.release.ledger.definition import Definition, file_digest
from tasks.release.ledger.entries import Draw, Ledger, latest
from tasks.spelling import name_key, require_series
from tasks.store.layout import Connection, read_sql
from tasks.store.warehouse import Warehouse


@dataclass(frozen=True)
class Followed:
    """`store` is the one that the config names. `in_default_store` tells of the latest run."""

    definitions: list[Definition]
    file: Path | None
    store: Path | None
    in_default_store: bool


def followed_config(warehouse: Warehouse, given: Path | None) -> Followed:
    """The one given, or else the latest run's, with any edits."""
    runs = warehouse.rows(read_sql("latest_config"))
    if not runs:
        raise EviError(f"{warehouse.store.folder} has no completed run, so no release to export.")
    [(run_id, narrowed, text, run_file, digest, in_default_store, sources)] = runs
    file = given or (Path(run_file) if run_file else None)
    is_ours = file and str(file.resolve()) == run_file
    if file and file.is_file() and not (is_ours and file_digest(file) == digest and not narrowed):
        try:
            config = resolve_config(file)
        except ConfigError as error:
            raise ConfigError(f"{file} is not as in run {run_id}. {error}") from None
        datasets, release, store, sources = config.datasets, config.release, config.store, {}
    else:  # as it was run, with any overrides
        stored = json.loads(text)
        datasets = tuple(map(Dataset.model_validate, stored["datasets"]))
        release, store = ReleaseSettings.model_validate(stored["release"]), stored["store"]
    definitions = [Definition(d, release, sources.get(d.name) or d.identity) for d in datasets]
    return Followed(definitions, file, Path(store) if store else None, in_default_store)


@dataclass(frozen=True)
class Request:
    """The options of `evi export`."""

    config: Path | None = None
    datasets: Sequence[str] = ()
    series: Sequence[str] = ()
    every: bool = False
    paid: bool = False


@dataclass(frozen=True)
class Export:
    """What is sent.

    Attributes:
        ledger: With `draws` paid for.
        releases: With the columns of the files and the manifest, and our own ids as `stored_id`.
        notes: For the sender alone.
    """

    ledger: Ledger
    draws: Sequence[Draw]
    releases: pl.DataFrame = field(repr=False)
    exceedances: pl.DataFrame = field(repr=False)
    notes: Sequence[str]

    @property
    def total(self) -> float:
        """The most that all the store's exports have cost any one claim."""
        paid = [draw.charge for draw in self.ledger.paid]
        return self.ledger.rule().most(paid, paid)


def choose_draws(ledger: Ledger, request: Request) -> tuple[list[Draw], list[str]]:
    """The draws, and notes on the data sets that have none to send."""
    if not ledger.release.enabled:
        raise EviError("There is no release to export, as release.enabled is false.")
    draws, notes = [], []
    for definition in ledger.definitions:
        if not request.datasets or definition.key in map(match_key, request.datasets):
            own = [d for d in ledger.described(definition) if not request.paid or d in ledger.paid]
            own = own if request.every else latest(own)
            draws += [draw for draw in own if _may_hold(definition, draw, request.series)]
            notes += [] if own else [_why_none(ledger, definition, request)]
    former = _former(ledger) if request.every else []
    draws += [draw for draw in former if not request.paid or draw in ledger.paid]
    known = {one.key: one.dataset.name for one in ledger.definitions}
    known |= {draw.charge.dataset: draw.dataset for draw in former}
    for name in request.datasets:
        if match_key(name) not in known:
            raise ConfigError(f"There is no data set '{name}'. {nearest(name, known.values())}")
    wanted = set(map(match_key, request.datasets)) or known
    return [draw for draw in draws if draw.charge.dataset in wanted], notes


def releases_of(
    connection: Connection, draws: Sequence[Draw], series: Sequence[str], notes: list[str]
) -> pl.DataFrame:
    """Those that may go. Adds to `notes` on those that may not."""
    ids = [draw.draw_id for draw in draws]
    rows: pl.DataFrame = connection.sql(read_sql("releases_of_draws"), params=[ids]).pl()
    if series and draws:
        require_series(series, rows["series"], "in these draws")
        wanted = set(map(name_key, series))
        rows = rows.filter(pl.Series([name_key(name) in wanted for name in rows["series"]]))
        if others := {f"'{d.dataset}'" for d in draws if d.dataset not in rows["dataset"]}:
            notes.append(
                f"The draws of {listed(sorted(others))} count too, as they could have had such a "
                "series. --dataset leaves them out."
            )
    least = max((_least_to_name(draw) for draw in draws if draw.delta != 0), default=0)
    reasons = {
        "it was withdrawn": pl.col("withdrawn"),
        "the noisy counts allowed no release": pl.col("status") != "released",
        f"a series that release.series does not list needs a noisy count of about {least:,}. List "
        "the series to send and run again": ~pl.col("may_be_named"),
    }
    for reason, is_left_out in reasons.items():
        left_out = rows.filter(is_left_out).select(pl.format("'{}' of '{}'", "series", "dataset"))
        if names := set(left_out.to_series()):
            notes.append(f"Left out: {listed(sorted(names))}, as {reason}.")
        rows = rows.filter(~is_left_out)
    if rows.is_empty():
        raise EviError("\n".join(["There is no release to export.", *notes]))
    return rows


def as_exported(
    connection: Connection, ledger: Ledger, draws: Sequence[Draw], rows: pl.DataFrame
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The releases and their values, under the ids and names that leave the company."""
    rule, paid = ledger.rule(), [draw.charge for draw in ledger.paid]
    today = {definition.key: definition.labels for definition in ledger.definitions}
    last = {(draw.charge.dataset, draw.amount_column): draw for draw in draws}
    described = []
    for draw in draws:
        labels = today.get(draw.charge.dataset, {}) | {k: v for k, v in draw.settings.items() if v}
        own = rows.filter(draw_id=draw.draw_id)
        keys = list(map(match_key, own["series"]))
        years = [one or draw.window_years for one in _years(labels.get("exposure_years"), keys)]
        described.append(
            own.with_columns(
                # Unless the config spells a name, most rows do, and one claim could tip that vote.
                series=own["series"] if draw.delta == 0 else pl.Series(keys, dtype=pl.String),
                exposure_years=pl.Series(years, dtype=pl.Float64),
                currency=pl.lit(labels.get("release.currency"), pl.String),
                index_date=pl.lit(labels.get("release.index_date"), pl.String),
                total_epsilon=rule.cost(draw.charge, paid),
                latest=draw is last[draw.charge.dataset, draw.amount_column],
            )
        )
    releases = pl.concat(described).with_columns(stored_id="release_id", release_id="export_id")
    values = connection.sql(
        "SELECT release_id AS stored_id, exceedance FROM history.exceedances "
        "WHERE release_id BETWEEN ? AND ?",
        params=[rows["release_id"].min(), rows["release_id"].max()],
    ).pl()
    owners = releases.select("stored_id", "release_id", "dataset", "series", "threshold")
    amount = pl.col("threshold") + pl.col("exceedance")
    return releases, values.join(owners, on="stored_id").with_columns(amount=amount)


def _may_hold(definition: Definition, draw: Draw, series: Sequence[str]) -> bool:
    places = None if definition.listed is None else set(map(definition.place, definition.listed))
    return not series or any(
        (definition.may_have(name) if places is None else definition.place(name) in places)
        and definition.column_of(name) == draw.amount_column
        for name in series
    )


def _former(ledger: Ledger) -> list[Draw]:
    """Of each data set that the config no longer has, the draws with its last settings."""
    last = {draw.charge.dataset: draw.settings for draw in ledger.draws}
    for definition in ledger.definitions:
        last.pop(definition.key, None)
    return [draw for draw in ledger.draws if draw.settings == last.get(draw.charge.dataset)]


def _why_none(ledger: Ledger, definition: Definition, request: Request) -> str:
    drawn, why = ledger.drawn_of(definition), "no run has drawn it. Run the config first"
    if not definition.columns:
        why = "release.series lists none of its series"
    elif request.paid:
        why = "no draw with today's settings was exported"
    elif drawn:
        changes = listed(ledger.changes_since(definition, drawn[-1]))
        why = f"the config has changed ({changes}) since its last draw. Run the config first"
    return f"Left out: '{definition.dataset.name}', as {why}."


def _least_to_name(draw: Draw) -> int:
    return Budget(draw.epsilon, draw.settings["release.unit_cap"]).least_to_name


def _years(stated: float | dict[str, float] | None, keys: Sequence[str]) -> list[float | None]:
    if not isinstance(stated, dict):
        return [stated] * len(keys)
    return list(map({match_key(name): years for name, years in stated.items()}.get, keys))
