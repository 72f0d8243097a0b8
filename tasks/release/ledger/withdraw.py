"""Keeping a release out of later exports. What was exported stays paid for."""

from collections.abc import Sequence

import polars as pl

from tasks.errors import ConfigError
from tasks.ingest.labels import listed
from tasks.spelling import name_key, require_series
from tasks.store.layout import now, read_sql
from tasks.store.warehouse import Warehouse


def withdraw(
    warehouse: Warehouse,
    releases: Sequence[str] = (),
    series: Sequence[str] = (),
    dataset: str | None = None,
    *,
    redraw: bool = False,
) -> pl.DataFrame:
    """Withdraw `releases`, each an id or a series' name, and the last release of each of `series`.

    With neither, the last release of every series of `dataset`.
    """
    known = warehouse.connection.sql(read_sql("withdrawable")).pl()
    if dataset is not None:
        names = listed(known["dataset"].unique().sort()) or "none"
        known = known.filter(_is_named(known["dataset"], dataset))
        if known.is_empty():
            raise ConfigError(f"No data set '{dataset}' has a release. Those that do: {names}.")
    chosen = [_by_id_or_name(known, given) for given in releases]
    chosen += [_of_series(known, name) for name in series]
    rows = pl.concat(chosen or [known.filter("is_last")]).unique("release_id").sort("release_id")
    entries = rows.select(withdrawn_release="release_id", withdrawn_at=now(), redraw=redraw)
    warehouse.store.unpublished.touch()
    warehouse.append("history.ledger_withdrawals", entries)
    warehouse.publish()
    return rows.select("release_id", "export_id", "dataset", "series", "period")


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
    rows = known.filter(_is_named(known["series"], name), "is_last")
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
