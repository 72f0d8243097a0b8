"""The files that leave the company. The ledger has paid for them before a byte is written."""

import math
import os
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

import polars as pl

from evicore.privacy.budget import DELTA_PER_EPSILON
from tasks.errors import EviError
from tasks.ingest.labels import listed
from tasks.release.ledger.entries import Ledger
from tasks.release.manifest import MANIFEST, MANIFEST_SIGN, manifest_text
from tasks.release.sharing import selection
from tasks.release.sharing.checks import require_budget, require_one_ledger, require_sound_draws
from tasks.spreadsheet import FORMULA
from tasks.store.layout import Store, now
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
STATEMENT = "GUARANTEE.txt"
TITLE = "SYNTHETIC LARGE CLAIMS: WHAT IS GUARANTEED"


def export_releases(
    store: Store, request: selection.Request, folder: Path, format: Format
) -> tuple[selection.Export, list[Path]]:
    """Write an export in place of any that the folder holds, in either format."""
    with open_warehouse(store) as warehouse:
        connection = warehouse.connection
        followed = selection.followed_config(warehouse, request.config)
        ledger = Ledger(connection, followed.definitions)
        draws, notes = selection.choose_draws(ledger, request)
        require_one_ledger(store, followed)
        require_sound_draws(ledger, draws)
        rows = selection.releases_of(connection, draws, request.series, notes)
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
        export = selection.Export(
            ledger, draws, *selection.as_exported(connection, ledger, draws, rows), notes
        )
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
    export: selection.Export, outputs: Outputs, folder: Path, format: Format, earlier: list[Path]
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
            draft.write_text(_statement(export, format), encoding="utf-8")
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


def _statement(export: selection.Export, format: str) -> str:
    """GUARANTEE.txt. It rests on the config and the ledger, and on no claim."""
    epsilon, total = max(draw.epsilon for draw in export.draws), export.total
    paragraphs = [
        TITLE,
        f"Each release is differentially private with epsilon at most {epsilon:.12g}. Had any one "
        "claim been added, removed or changed, the chance of any result would differ by a factor "
        f"of at most {_factor(epsilon)}. For any one claim, all exports from the sender's store "
        f"come to at most {total:.12g}, a factor of {_factor(total)}.",
        " ".join(_names(export)),
        " ".join(_taken_as_given(export)),
        " ".join(_calibrations(export)),
        " ".join(_units(export)),
        "No value is a real claim, and the values alone give prices that are too high. Price the "
        "export with `evi pool FOLDER`."
        + " Text that a spreadsheet would run or alter has an apostrophe put before it."
        * (format == "csv"),
    ]
    return "\n\n".join(textwrap.fill(text, 80) for text in paragraphs if text) + "\n"


def _names(export: selection.Export) -> Iterator[str]:
    deltas = [draw.delta for draw in export.ledger.paid]
    if any(deltas):
        delta = DELTA_PER_EPSILON * export.total
        yield (
            "A series that the sender did not list is named only if its noisy count is large. Over "
            f"all exports, one claim's own series shows with a chance of delta = {delta:.6g} "
            "at most."
        )
    if None in deltas:
        yield "Earlier versions of evicore drew some series without protecting their names."
    if not any(delta != 0 for delta in deltas):
        yield "The sender's settings name the series, so the names tell nothing: delta = 0."


def _taken_as_given(export: selection.Export) -> Iterator[str]:
    ledger = export.ledger
    yield (
        "The total leaves out other stores, and whatever left by another way. It takes as given "
        "how the sender's files are read, and that a claim is in one series of each grouping."
    )
    if any(draw.window.calendar for draw in ledger.paid):
        yield "Dates of loss are taken as fixed, so date windows that are apart share no claim."
    if any(draw.obstacle for draw in ledger.paid):
        yield "An earlier version released some claims in m rows each: they cost m times as much."
    if names := {f"'{d.dataset}'" for d in ledger.paid if d.charge.dataset in ledger.declared}:
        yield (
            "It rests on the sender's word, which is not checked, that these data sets hold no "
            f"claim of any other drawn before or with them: {listed(sorted(names))}."
        )


def _calibrations(export: selection.Export) -> Iterator[str]:
    calibrations = {draw.settings["release.calibration"] for draw in export.ledger.paid}
    if "holdout" in calibrations:
        yield (
            "NOT EVERY CLAIM IS PROTECTED. A 'holdout' release of this store uses a part of the "
            "claims without noise. The guarantee, the total and its size cover only the others."
        )
    if "public" in calibrations:
        yield "A 'public' release has a stated tail, which must not have come from these claims."
    if calibrations != {"private"}:
        yield "Under that calibration, moving a claim to another series counts as two changes."


def _units(export: selection.Export) -> Iterator[str]:
    sent = [draw.settings for draw in export.draws if draw.settings.get("release.unit")]
    if not sent:
        yield "For a claimant or an event with several claims, their epsilons add up."
        return
    caps = {(one["release.unit"], one["release.unit_cap"]) for one in sent}
    units = (f"'{unit}', of which only the {cap} largest counted" for unit, cap in sorted(caps))
    yield (
        "Where `protects` names units, epsilon covers all claims with one value of "
        f"{', or of '.join(units)}. Moving a claim to another unit counts as two changes."
    )
    yield (
        "The total covers a unit too, within data sets that are counted together."
        if len({draw.settings.get("release.unit") for draw in export.ledger.paid}) == 1
        else "Not all exports have the same unit, so the total holds for one claim only."
    )


def _factor(epsilon: float) -> str:
    """e^ε, rounded up: it is a bound."""
    return f"{math.ceil(100 * math.exp(epsilon)) / 100:,.2f}" if epsilon <= 10 else f"e^{epsilon:g}"
