"""The rows of the store that may leave the company."""

from collections.abc import Sequence

import polars as pl

from tasks.errors import EviError
from tasks.series.spelling import name_key, require_series
from tasks.store.layout import Store
from tasks.store.snapshot import open_read_only


def shareable(
    store: Store, only: Sequence[str] = (), *, every: bool = False
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Rows of `releases` and `synthetic_exceedances`.

    Unless `every`, each series' latest, in the data sets of the latest run: the demo's releases
    must not go out beside real ones.
    """
    chosen = "true" if every else "latest AND dataset IN (SELECT dataset FROM tail_index)"
    with open_read_only(store) as results:
        releases = results.sql(
            f"FROM releases WHERE status = 'released' AND {chosen} ORDER BY dataset, series, 1"
        ).pl()
        exceedances = results.sql(
            f"FROM synthetic_exceedances WHERE {chosen} ORDER BY dataset, series, 1, exceedance"
        ).pl()
    if releases.is_empty():
        raise EviError(
            f"The latest run in {store.folder} has no release to export. To see why: "
            'evi sql "SELECT series, release_status FROM tail_index"'
        )
    if not only:
        return releases, exceedances
    require_series(only, releases["series"], "with a release")
    wanted = {name_key(name) for name in only}
    keep = pl.col("series").is_in([name for name in releases["series"] if name_key(name) in wanted])
    return releases.filter(keep), exceedances.filter(keep)
