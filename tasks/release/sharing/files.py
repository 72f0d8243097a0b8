"""The files that leave the company: the releases, their values and what is guaranteed."""

import os
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import polars as pl

from tasks.errors import EviError, StoreError
from tasks.release.manifest import MANIFEST, manifest_text
from tasks.release.sharing.selection import Export
from tasks.release.sharing.statement import STATEMENT, statement
from tasks.spreadsheet import FORMULA
from tasks.store.layout import Store, connect, now
from tasks.store.lock import DEFAULT_WAIT
from tasks.store.schema import MIGRATIONS, format_of
from tasks.store.warehouse import open_warehouse

# Only what is named here is written, whatever else the views come to hold.
RELEASE_COLUMNS = (
    *("release_id", "dataset", "series", "period", "status", "reason", "calibration", "model"),
    *("epsilon", "total_epsilon", "epsilon_split", "protects", "threshold", "size", "noisy_n"),
    *("gamma", "gamma_lower", "gamma_upper", "level", "rgpd_delta", "rgpd_tau"),
)
EXCEEDANCE_COLUMNS = ("release_id", "dataset", "series", "threshold", "exceedance", "amount")

_MONTH = (
    "(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|t?ember|o?ber)?"
)
_FIGURES = r"[\d\s.,:/%()$€£e+-]*"
# What a spreadsheet would run as a formula, or read as a number, date or truth value. A leading
# apostrophe is here so that removing one always gives the text back.
_NOT_LEFT_ALONE = (
    rf"(?i)^'|{FORMULA}|^{_FIGURES}\d{_FIGURES}$|^\s*(true|false)\s*$"
    rf"|^\d+[ /-]?{_MONTH}([ /-]?\d+)?$|^{_MONTH}[ /-]?\d+(,? \d+)?$"
)
_SHOWN_AS_WRITTEN = r"^(0|[1-9][0-9]{0,10})$"  # a year, say


def write_export(export: Export, folder: Path, format: Literal["csv", "parquet"]) -> list[Path]:
    """Write the export in place of any that the folder holds, in either format."""
    order = ("dataset", "series", "release_id")  # which tells nothing of when they were drawn
    tables = {
        "releases": export.releases.select(RELEASE_COLUMNS).sort(order),
        "synthetic_exceedances": (
            export.exceedances.select(EXCEEDANCE_COLUMNS).sort(*order, "exceedance")
        ),
    }
    texts = {
        MANIFEST: manifest_text(export.releases, export.sender),
        STATEMENT: statement(export, format),
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        # Written aside first, so that a full disk leaves no file that is cut short.
        with TemporaryDirectory(dir=folder) as aside:
            for name, table in tables.items():
                if format == "csv":
                    _write_csv(table, Path(aside, f"{name}.csv"))
                else:
                    table.write_parquet(Path(aside, f"{name}.parquet"))
            for name, text in texts.items():
                Path(aside, name).write_text(text, encoding="utf-8")
            _record(export, folder)
            for path in _earlier_tables(folder):
                path.unlink()
            names = [*(f"{name}.{format}" for name in tables), *texts]
            return [Path(aside, name).replace(folder / name) for name in names]
    except (OSError, pl.exceptions.ComputeError) as error:
        raise EviError(
            f"Cannot write the export to {folder}: {error}. Check the disk, or give another folder."
        ) from None


def _record(export: Export, folder: Path) -> None:
    """Enter the export in the ledger before its files appear, so that no refund can follow it."""
    store = export.store
    may_write = all(os.access(path, os.W_OK) for path in (store.folder, store.warehouse))
    if not any(export.shown.values()) and not (may_write and _is_of_this_format(store)):
        return  # nothing in it can be refunded, and the store is not ours to change
    if not may_write:
        raise StoreError(
            f"The ledger must record this export, and you may not write to {store.warehouse}. "
            "Export it once as the user who makes the runs."
        )
    with open_warehouse(store, wait=DEFAULT_WAIT) as warehouse:
        gone = warehouse.rows(
            "SELECT withdrawn_release FROM history.ledger_withdrawals WHERE erased"
        )
        if any(release_id in export.shown for (release_id,) in gone):
            raise EviError("A release was erased while it was being exported. Export again.")
        store.unpublished.touch()
        rows = pl.DataFrame({"exported_release": list(export.shown)})
        where = pl.lit(str(folder.absolute()))
        warehouse.append(
            "history.ledger_exports", rows.with_columns(exported_at=now(), folder=where)
        )
        warehouse.publish()


def _is_of_this_format(store: Store) -> bool:
    with connect(store.results, read_only=True, enable_external_access=False) as results:
        return format_of(results, store.results) == len(MIGRATIONS)


def _earlier_tables(folder: Path) -> list[Path]:
    """Left beside the new statement, they would go out with it."""
    names = product(("releases", "synthetic_exceedances"), ("csv", "parquet"))
    paths = [folder / ".".join(name) for name in names]
    return [path for path in paths if path.exists()] if (folder / STATEMENT).exists() else []


def _write_csv(table: pl.DataFrame, path: Path) -> None:
    texts = [name for name, dtype in table.schema.items() if dtype == pl.String]
    # Excel reads UTF-8 only after a byte order mark, which plainer readers trip over.
    beyond_ascii = any(table[name].str.contains(r"[^\x00-\x7f]").any() for name in texts)
    table.with_columns(_kept_as_text(name) for name in texts).write_csv(
        path, include_bom=beyond_ascii
    )


def _kept_as_text(name: str) -> pl.Expr:
    cell = pl.col(name)
    at_risk = cell.str.contains(_NOT_LEFT_ALONE) & ~cell.str.contains(_SHOWN_AS_WRITTEN)
    return pl.when(at_risk).then("'" + cell).otherwise(cell).alias(name)
