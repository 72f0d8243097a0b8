"""What an opened source holds. Nothing that is fetched is written to disk."""

import datetime as dt
import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath

import polars as pl

from tasks.config.dataset.model import Dataset
from tasks.ingest import limits
from tasks.ingest.formats.table import Header, Table, from_frames
from tasks.ingest.labels import listed
from tasks.ingest.sources.files import DATABASES, File, partitions_in

_SMALL_BYTES = 200_000


class FetchedRows:
    """The rows of a query or a Delta table, read once and kept compressed."""

    def __init__(self, name: str, columns: Sequence[str], frames: Iterable[pl.DataFrame]) -> None:
        self.name, self.size = name, 0
        self._header = Header(name, columns)
        self._packed: list[bytes] = []
        self._checksum, self._types = 0, set[str]()
        for chunk in from_frames(name, frames):
            limits.check_rows(name, chunk["line"].last() or 0)  # type: ignore[arg-type]
            self._packed.append(chunk.write_ipc(None, compression="lz4").getvalue())
            self.size += int(chunk.estimated_size())
            # A sum, because a server may send the same rows in any order. A row's hash is of its
            # stored values, which are the same for 12.34 and 1234 as decimals.
            self._types.add(str(chunk.dtypes))
            self._checksum += int(chunk.drop("line").hash_rows().cast(pl.Int128).sum())

    def digest(self) -> str:
        described = self._header.names, sorted(self._types), self._checksum
        return hashlib.sha256(repr(described).encode()).hexdigest()

    def table(self) -> Table:
        return Table(self._header, lambda: map(pl.read_ipc, self._packed))


@dataclass(frozen=True)
class Contents:
    """`written` has the time of each part's last change, in UTC. A SQL server does not tell."""

    parts: Sequence[File | FetchedRows]
    written: Sequence[dt.datetime] = ()
    notes: list[str] = field(default_factory=list)
    delta_versions: dict[str, int] = field(default_factory=dict)
    # The places in `parts` of those that were found to have rows.
    with_rows: set[int] = field(default_factory=set)

    @property
    def modified(self) -> dt.datetime | None:
        """Of the newest part that has rows: a feed that has died may still deliver empty files."""
        times = [time for place, time in enumerate(self.written) if place in self.with_rows]
        return max(times or self.written, default=None)

    @cached_property
    def digests(self) -> list[str]:
        return [part.digest() for part in self.parts]

    @property
    def places(self) -> list[str]:
        """The files' whole paths, whose folders may stand for columns."""
        return [str(part.path) if isinstance(part, File) else part.name for part in self.parts]

    @property
    def has_database(self) -> bool:
        """Whether any part is a DuckDB or SQLite file."""
        return any(p.format() in DATABASES for p in self.parts if isinstance(p, File))

    def tables(self, dataset: Dataset) -> list[Table]:
        from tasks.ingest.sources.tables import open_tables  # the formats import this package

        return [
            replace(table, part=place, is_small=part.size < _SMALL_BYTES)
            for place, part in enumerate(self.parts)
            for table in (open_tables(part, dataset) if isinstance(part, File) else [part.table()])
        ]

    @cached_property
    def identical(self) -> str:
        """A note, if some parts are copies of each other."""
        copies = Counter(self.digests)
        parts = zip(self.parts, self.digests, strict=True)
        same = listed(part.name for part, digest in parts if copies[digest] > 1)
        return same and f"Some files are identical, so their claims count twice: {same}."

    def input_hash(self, dataset: Dataset) -> str:
        """Of the parts, the columns that their folders stand for, and `files_beside`."""
        files = [part for part in self.parts if isinstance(part, File)]
        logs = database_logs(file.path for file in files if file.content is None)
        beside = [*logs, *filter(Path.is_file, files_beside(dataset))]
        digests = sorted(
            f"{digest}{partitions_in(PurePath(place)) or ''}"
            for digest, place in zip(self.digests, self.places, strict=True)
        ) + [File(path, path.name).digest() for path in beside]
        if digests == self.digests[:1]:
            return digests[0]
        return hashlib.sha256(" ".join(digests).encode()).hexdigest()


def files_beside(dataset: Dataset) -> list[Path]:
    """Those that the claims depend on, beside the source."""
    index = dataset.inflation and dataset.inflation.index
    return [index] if isinstance(index, Path) else []


def database_logs(paths: Iterable[Path]) -> list[Path]:
    """A database's latest rows may still be in its log. Reading can leave an empty one."""
    logs = (Path(f"{path}{suffix}") for path in paths for suffix in ("-wal", ".wal"))
    return [log for log in logs if log.is_file() and log.stat().st_size]
