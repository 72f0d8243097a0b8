"""Delta tables, read by their log. Their folders also hold files that were superseded."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import polars as pl

from tasks.errors import InputError, SourceUnavailableError
from tasks.ingest.formats.table import FetchedRows, rows_a_chunk
from tasks.ingest.sources.extras import require_extra
from tasks.ingest.sources.storage import RESTORE, TRUST, Storage

if TYPE_CHECKING:
    from deltalake import DeltaTable

LOG = "_delta_log/*"
_MARKERS = {LOG: "Delta", ".hoodie/*": "Hudi", "metadata/*.metadata.json": "Iceberg"}
_UPKEEP = re.compile(r"OPTIMIZE|VACUUM|FSCK|UPGRADE|(UN)?SET |(ADD|DROP|CHANGE|RENAME) ")
# A commit's counts, by the names that Spark and delta-rs give them.
_ROWS_CHANGED = re.compile(r"numtargetrows(inserted|updated|deleted)|num(updated|deleted)rows")
_ROWS_WRITTEN = re.compile(r"num(output|added)rows|numremovedfiles")
_MAY_PASS = re.compile(
    r"error sending request|timed out|connection (closed|reset|refused)|error decoding response"
    r"|body error|status code: (408|429|50[0234])",
    re.IGNORECASE,
)
_DENIED = re.compile(r"status code: 40[13]|403 Forbidden|necessary privileges|permission denied")


def refuse_files_of_tables(storage: Storage, keys: Sequence[Path]) -> None:
    """Only a table's log says which of its files count. Reading them all counts claims twice."""
    nearest = {k.parent for k in keys if k.suffix == ".parquet" or "_delta_log" in k.parts}
    above = {folder for one in map(storage.real, nearest) for folder in (one, *one.parents)}
    folders = [folder for folder in above if "=" not in folder.name]  # a partition is no table
    for folder in sorted(folders):
        for marker, kind in _MARKERS.items():
            if storage.has(folder, marker):
                remedy = (
                    f"Set `path` to {storage.address(folder)}, and select rows with `filters`"
                    if marker == LOG
                    else "Export the table's current rows, and give `path` the export"
                )
                raise InputError(
                    f"`path` takes in files of the {kind} table {storage.address(folder)}, which "
                    f"keeps rows that were since changed or deleted. {remedy}."
                )


def fetch_table(
    address: str, options: dict[str, str] | None
) -> tuple[FetchedRows, int, dt.datetime]:
    """The rows of the latest version, its number, and when rows were last written."""
    require_extra("delta", "a Delta table")
    from deltalake import DeltaTable

    try:
        table = DeltaTable(address, storage_options=options)
        columns = [column.name for column in table.schema().fields]
        rows = FetchedRows(address.rpartition("/")[2], columns, _frames(table, len(columns)))
        return rows, table.version(), _last_write(table)
    except InputError:
        raise
    except Exception as error:  # its scan raises this very class
        raise _failed(address, str(error)) from None


def _frames(table: "DeltaTable", width: int) -> Iterator[pl.DataFrame]:
    """Of full size, though the scan gives each small file a batch of its own."""
    from deltalake import QueryBuilder
    from pyarrow import RecordBatchReader

    # On one thread the rows keep their order, which decides between a claim's equal-dated rows.
    session = {"datafusion.execution.target_partitions": "1"}
    scan = QueryBuilder(session).register("claims", table).execute("SELECT * FROM claims")
    step, waiting = rows_a_chunk(max(8, width)), pl.DataFrame()
    # The scan's own iterator would stop every other thread while it waits for the storage.
    for batch in RecordBatchReader.from_stream(scan):
        waiting = waiting.vstack(pl.DataFrame(batch))
        if len(waiting) >= step:
            yield waiting.rechunk()
            waiting = pl.DataFrame()
    if len(waiting):
        yield waiting.rechunk()


def _last_write(table: "DeltaTable") -> dt.datetime:
    writes = filter(_changes_rows, table.history())
    milliseconds = next(writes, {}).get("timestamp") or table.metadata().created_time or 0
    return dt.datetime.fromtimestamp(milliseconds / 1000, dt.UTC)


def _changes_rows(commit: dict[str, Any]) -> bool:
    """A feed that has died may still append nothing every night."""
    if _UPKEEP.match(commit.get("operation") or ""):
        return False
    metrics = commit.get("operationMetrics") or {}
    for names in (_ROWS_CHANGED, _ROWS_WRITTEN):  # a merge also writes rows that it only copies
        if counts := [n for k, n in metrics.items() if names.fullmatch(k.replace("_", "").lower())]:
            return any(str(count) != "0" for count in counts)
    return True


def _failed(address: str, cause: str) -> InputError:
    if "InvalidObjectState" in cause:
        return InputError(f"A file of the Delta table {address} is archived. {RESTORE}")
    if re.search("(?i)certificate", cause):
        return InputError(f"No secure connection to the Delta table {address}. {TRUST}", cause)
    if _MAY_PASS.search(cause):
        return SourceUnavailableError(
            f"The storage of the Delta table {address} does not answer. Check `s3.endpoint` and "
            "the network.",
            cause,
        )
    if _DENIED.search(cause):
        return InputError(
            f"Access to the Delta table {address} was denied. Check that its reader may list and "
            "read the whole folder."
        )
    return InputError(
        f"Cannot read the Delta table {address}: files are missing or damaged, or it uses a "
        "feature that deltalake lacks. On S3, check `s3.region`. Otherwise export its rows.",
        cause,
    )
