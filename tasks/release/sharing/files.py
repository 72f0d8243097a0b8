"""The files that leave the company. The ledger has paid for them before a byte is written."""

import os
from pathlib import Path
from typing import Literal

import polars as pl

from tasks.errors import EviError
from tasks.release.ledger.entries import Ledger
from tasks.release.manifest import MANIFEST, MANIFEST_SIGN, manifest_text
from tasks.release.sharing.checks import require_budget, require_one_ledger, require_sound_draws
from tasks.release.sharing.followed import followed_config
from tasks.release.sharing.selection import Export, Request, as_exported, choose_draws, releases_of
from tasks.release.sharing.statement import STATEMENT, TITLE, statement
from tasks.spreadsheet import FORMULA
from tasks.store.layout import Store, now
from tasks.store.lock import DEFAULT_WAIT
from tasks.store.outputs import Outputs, Sign
from tasks.store.snapshot import sources_of
from tasks.store.warehouse import Warehouse, open_warehouse

Format = Literal["csv", "parquet"]

# Only what is named here is written, whatever else the views come to hold.
RELEASE_COLUMNS = (
    *("release_id", "dataset", "series", "period", "status", "reason", "calibration", "model"),
    *("epsilon", "total_epsilon", "epsilon_split", "protects", "threshold", "size", "noisy_n"),
    *("gamma", "gamma_lower", "gamma_upper", "level", "rgpd_delta", "rgpd_tau"),
)
EXCEEDANCE_COLUMNS = ("release_id", "dataset", "series", "threshold", "exceedance", "amount")
_TABLES = {"releases": RELEASE_COLUMNS, "synthetic_exceedances": EXCEEDANCE_COLUMNS}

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


def export_releases(
    store: Store, request: Request, folder: Path, format: Format
) -> tuple[Export, list[Path]]:
    """Write an export in place of any that the folder holds, in either format."""
    with open_warehouse(store, wait=DEFAULT_WAIT) as warehouse:
        connection = warehouse.connection
        followed = followed_config(warehouse, request.config)
        ledger = Ledger(connection, followed.definitions)
        draws, notes = choose_draws(ledger, request)
        require_one_ledger(store, followed)
        require_sound_draws(ledger, draws)
        rows = releases_of(connection, draws, request.series, notes)
        require_budget(ledger, draws, rows, request)
        outputs = Outputs("export", sources_of(connection))
        earlier = _make_room(outputs, folder, format)

        store.unpublished.touch()
        connection.begin()
        ledger.pay(warehouse, draws)
        ledger.recount(warehouse)
        _note_first_exports(warehouse, rows, folder)
        connection.commit()
        warehouse.publish()
        export = Export(ledger, draws, *as_exported(connection, ledger, draws, rows), notes)
    return export, _write(export, outputs, folder, format, earlier)


def _make_room(outputs: Outputs, folder: Path, format: Format) -> list[Path]:
    """Stop before anything is paid if the folder will not do. Returns the last export's figures."""
    signs: dict[str, Sign] = {MANIFEST: MANIFEST_SIGN}
    for kind in ("csv", "parquet") if (folder / STATEMENT).exists() else (format,):
        signs |= {f"{name}.{kind}": columns for name, columns in _TABLES.items()}
    for name, sign in (signs | {STATEMENT: TITLE}).items():
        outputs.check(folder / name, sign)
    nearest = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not (nearest.is_dir() and os.access(nearest, os.W_OK | os.X_OK)):
        raise EviError(f"Cannot write the export to {folder}. Give another folder with --out.")
    return [folder / name for name in signs]


def _note_first_exports(warehouse: Warehouse, rows: pl.DataFrame, folder: Path) -> None:
    first = rows.filter(~pl.col("exported")).select(exported_release="release_id")
    where = pl.lit(str(folder.absolute()))
    warehouse.append("history.ledger_exports", first.with_columns(exported_at=now(), folder=where))


def _write(
    export: Export, outputs: Outputs, folder: Path, format: Format, earlier: list[Path]
) -> list[Path]:
    """The statement comes first, so that wherever this stops, it covers the files beside it."""
    order = ("dataset", "series", "release_id")  # which tells nothing of when they were drawn
    tables = export.releases.sort(order), export.exceedances.sort(*order, "exceedance")
    paths = [folder / f"{name}.{format}" for name in _TABLES]
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path in earlier:
            path.unlink(missing_ok=True)
        with outputs.write(folder / STATEMENT, TITLE) as draft:
            draft.write_text(statement(export, format), encoding="utf-8")
        for path, table, columns in zip(paths, tables, _TABLES.values(), strict=True):
            with outputs.write(path, columns) as draft:
                write = _write_csv if format == "csv" else pl.DataFrame.write_parquet
                write(table.select(columns), draft)
        with outputs.write(folder / MANIFEST, MANIFEST_SIGN) as draft:
            text = manifest_text(export.releases, export.ledger.release.sender)
            draft.write_text(text, encoding="utf-8")
    except (OSError, EviError, pl.exceptions.ComputeError) as error:
        raise EviError(
            f"The export to {folder} is not complete: {error}\nIt is paid for, so it costs nothing "
            "to export again."
        ) from None
    return [*paths, folder / MANIFEST, folder / STATEMENT]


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
