"""Which files `path` means, what each one is by its content, and its unpacked bytes."""

import bz2
import glob
import gzip
import hashlib
import lzma
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal, cast

from tasks.errors import InputError
from tasks.ingest import limits
from tasks.ingest.labels import listed

Format = Literal["text", "parquet", "workbook", "duckdb", "sqlite"]

_PACKINGS = {b"\x1f\x8b": gzip.open, b"BZh91AY": bz2.open, b"\xfd7zXZ\0": lzma.open}
_DATA_SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".jsonl", ".ndjson", ".json"}
    | {".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
)
_DATABASE_SUFFIXES = frozenset({".duckdb", ".ddb", ".db", ".sqlite", ".sqlite3"})


@dataclass(frozen=True, slots=True)
class File:
    path: Path
    # For messages: the path from the folder that the data set's files share.
    name: str

    def format(self) -> Format:
        with self.opened() as stream:
            start = stream.read(16)
        if not start:
            raise InputError(f"{self.name} is empty. Check the export that writes it, and `path`.")
        if start.startswith(b"PAR1\x15"):
            return "parquet"
        if start.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            return "workbook"
        if start.startswith(b"SQLite format 3\0"):
            return "sqlite"
        return "duckdb" if start[8:12] == b"DUCK" and b"\0" in start else "text"

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        packed, unpacked = self.path.stat().st_size, 0
        with self.opened() as stream:
            while block := stream.read(size or limits.BLOCK_BYTES):
                unpacked += len(block)
                limits.check_unpacked(self.name, unpacked, packed)
                yield block

    def whole(self) -> bytes:
        content = bytearray()
        for block in self.blocks():
            content += block
            limits.check_unpacked(self.name, len(content), len(content), limits.MAX_IN_MEMORY_BYTES)
        return bytes(content)

    def digest(self) -> str:
        with self._reading(), self.path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()

    def is_packed(self) -> bool:
        with self.path.open("rb") as raw, self.opened() as stream:
            return raw.read(16) != stream.read(16)

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """The file's bytes, out of gzip, bzip2, xz or a zip archive of one file."""
        with self._reading(), ExitStack() as stack:
            stream: IO[bytes] = stack.enter_context(self.path.open("rb"))
            start = stream.read(16)
            stream.seek(0)
            if start.startswith(b"BZh"):
                start = b"BZh9" + start[4:]  # the fourth byte is the compression level
            for mark, unpack in _PACKINGS.items():
                if start.startswith(mark):
                    stream = stack.enter_context(cast(IO[bytes], unpack(stream)))  # type: ignore[operator]
            if start.startswith(b"PK\x03\x04"):
                stream = self._only_member(stream, stack)
            yield stream

    def _only_member(self, stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
        archive = stack.enter_context(zipfile.ZipFile(stream))
        names = [i.filename for i in archive.infolist() if not i.is_dir()]
        if {"[Content_Types].xml", "mimetype"} & set(names):  # a workbook
            stream.seek(0)
            return stream
        names = [name for name in names if not _is_hidden(Path(name))]
        if len(names) != 1 or archive.getinfo(names[0]).flag_bits & 1:
            raise InputError(
                f"{self.name} is a zip archive that is encrypted or does not hold exactly one "
                "file. Unpack it, and give `path` the folder."
            )
        return stack.enter_context(archive.open(names[0]))

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (
            OSError,
            EOFError,
            NotImplementedError,
            zlib.error,
            lzma.LZMAError,
            zipfile.BadZipFile,
        ) as error:
            cause = getattr(error, "strerror", None) or "it is damaged or cut short"
            raise InputError(f"Cannot read {self.name}: {cause}.") from None


def find_files(paths: Sequence[Path], *, databases: bool) -> tuple[list[File], list[str]]:
    """Every file once, in order of name, and notes on what a folder held besides."""
    found: dict[Path, Path] = {}
    skipped: list[str] = []
    for given in paths:
        files = []
        for match in _matches(given):
            if match.is_dir():
                data, others = _in_folder(
                    match, _DATABASE_SUFFIXES if databases else _DATA_SUFFIXES
                )
                files += data
                skipped += others
            elif match.is_file():
                files.append(match)
            else:
                raise InputError(f"{match} is not a regular file. Save it as one; check `path`.")
        if not files:
            raise InputError(f"There is no data file in or matching {given}. Check `path`.")
        found |= {file.resolve(): file.absolute() for file in files}

    ordered = sorted(found.values())
    shared = next(p for p in ordered[0].parents if all(f.is_relative_to(p) for f in ordered))
    notes = [f"Not data files by their names, so not read: {listed(skipped)}."] if skipped else []
    return [File(path, _printable(path.relative_to(shared))) for path in ordered], notes


def _matches(given: Path) -> list[Path]:
    try:
        if given.exists():
            return [given]
        # The folder above the pattern may have brackets in its own name.
        root = next(parent for parent in given.parents if parent.exists())
    except OSError as error:
        raise InputError(f"Cannot read {given}: {error.strerror}. Check `path`.") from None
    pattern = str(given.relative_to(root))
    if not any(character in pattern for character in "*?["):
        raise InputError(f"The file {given} does not exist. Check `path`.")
    names = glob.glob(pattern, root_dir=root, recursive=True)  # noqa: PTH207  (skips dot files)
    return [root / name for name in sorted(names) if not Path(name).name.startswith("~$")]


def _in_folder(folder: Path, suffixes: frozenset[str]) -> tuple[list[Path], list[str]]:
    data, others = [], []
    for path in sorted(folder.rglob("*")):
        if path.is_file() and not _is_hidden(path.relative_to(folder)):
            is_data = path.suffix.lower() in suffixes or not path.suffix
            if is_data and path.stem.lower() not in ("readme", "license", "licence"):
                data.append(path)
            else:
                others.append(_printable(path.relative_to(folder)))
    return data, others


def _is_hidden(path: Path) -> bool:
    """Dot files, Excel's lock files, and the markers that Spark and macOS leave."""
    marks = (".", "~$", "__MACOSX", "_SUCCESS", "_metadata", "_common_metadata", "_temporary")
    return any(part.startswith(marks) for part in path.parts)


def _printable(path: Path) -> str:
    return str(path).encode(errors="replace").decode()
