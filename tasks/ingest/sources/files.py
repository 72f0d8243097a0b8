"""A file, what it is by its content, and its unpacked bytes."""

import bz2
import errno
import gzip
import hashlib
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import IO, Literal, cast
from urllib.parse import unquote

from tasks.errors import InputError, SourceUnavailableError
from tasks.ingest import limits

Format = Literal[
    "text", "parquet", "workbook", "duckdb", "sqlite", "stata", "sas", "sas_transport", "spss"
]

DATABASES = ("duckdb", "sqlite")
# As for Spark, Hive and pyarrow, though _year=2024 is a partition. ~$ marks Excel's lock files.
HIDDEN = re.compile(r"\.|~\$|_(?!.*=)|.*\._COPYING_$")

_PACKINGS = {b"\x1f\x8b": gzip.open, b"BZh91AY": bz2.open, b"\xfd7zXZ\0": lzma.open}
_UNPACKING_ERRORS = (EOFError, NotImplementedError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
# Of a file that another program has locked, or on a network share that has dropped out.
_PASSING_ERRORS = (errno.EAGAIN, errno.EBUSY, errno.ESTALE, errno.ETIMEDOUT, errno.EHOSTDOWN)
_FIRST_BYTES: dict[Format, bytes] = {
    "parquet": rb"PAR1\x15",
    "workbook": rb"PK\x03\x04|\xd0\xcf\x11\xe0",
    "sqlite": rb"SQLite format 3\0",
    "duckdb": rb"(?=.*\0).{8}DUCK",
    # Before Stata 13: the format's number, the byte order and the kind of file.
    "stata": rb"<stata_dta>|[\x68-\x73][\x01\x02]\x01",
    "sas": rb"\0{12}\xc2\xea\x81\x60",
    "sas_transport": rb"HEADER RECORD\*{3}",
    "spss": rb"\$FL[23]",
}


@dataclass(frozen=True, slots=True)
class File:
    path: Path
    # For messages: the path from the folder that the data set's files share.
    name: str
    # The bytes of an object that was fetched, whose `path` is only its key.
    content: bytes | None = field(default=None, compare=False, repr=False)

    @property
    def size(self) -> int:
        with self._reading():
            return self.path.stat().st_size if self.content is None else len(self.content)

    def format(self) -> Format:
        with self.opened() as stream:
            start = stream.read(16)
        if not start.strip(b"\0"):
            raise InputError(f"{self.name} is empty. Check the export that writes it, and `path`.")
        kinds = (kind for kind, mark in _FIRST_BYTES.items() if re.match(mark, start, re.DOTALL))
        return next(kinds, "text")

    def blocks(self, size: int | None = None) -> Iterator[bytes]:
        packed, unpacked = self.size, 0
        with self.opened() as stream:
            while block := stream.read(size or limits.BLOCK_BYTES):
                unpacked += len(block)
                limits.check_unpacked(self.name, unpacked, packed)
                yield block

    def whole(self) -> bytes:
        content = bytearray()
        for block in self.blocks():
            content += block
            size = max(len(content), self.size)
            limits.check_fits(self.name, f"{size:,} bytes", 3 * size)
        return bytes(content)

    def digest(self) -> str:
        with self._reading(), self._raw() as stream:
            if self.content is None:  # a sparse file is as good as packed
                status = self.path.stat()
                limits.check_unpacked(self.name, self.size, 512 * status.st_blocks or self.size)
                self.format()
            return hashlib.file_digest(stream, "sha256").hexdigest()

    def path_or_bytes(self) -> Path | bytes:
        """For a library that reads either, and unpacks nothing."""
        with self._raw() as raw, self.opened() as stream:
            is_packed = raw.read(16) != stream.read(16)
        if is_packed:
            return self.whole()
        return self.path if self.content is None else self.content

    @contextmanager
    def opened(self) -> Iterator[IO[bytes]]:
        """The file's bytes, out of gzip, bzip2, xz or a zip archive of one file.

        fsspec would go by the file's name, and read the first of several files in an archive.
        """
        with self._reading(), ExitStack() as stack:
            stream = cast(IO[bytes], stack.enter_context(self._raw()))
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

    def _raw(self) -> io.BufferedIOBase:
        return self.path.open("rb") if self.content is None else io.BytesIO(self.content)

    def _only_member(self, stream: IO[bytes], stack: ExitStack) -> IO[bytes]:
        archive = stack.enter_context(zipfile.ZipFile(stream))
        names = [i.filename for i in archive.infolist() if not i.is_dir()]
        if {"[Content_Types].xml", "mimetype"} & set(names):  # a workbook
            stream.seek(0)
            return stream
        names = [name for name in names if not any(map(HIDDEN.match, Path(name).parts))] or names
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
        except (OSError, *_UNPACKING_ERRORS) as error:
            cause = getattr(error, "strerror", None) or "it is damaged or cut short"
            may_pass = getattr(error, "errno", None) in _PASSING_ERRORS
            kind = SourceUnavailableError if may_pass else InputError
            raise kind(f"Cannot read {self.name}: {cause}.") from None


def partitions_in(path: PurePath) -> dict[str, str | None]:
    """The columns that a partitioned folder keeps in its names, as in line=Motor/year=2024."""
    pairs = filter(None, (re.fullmatch(r"([^=]+)=(.*)", folder) for folder in path.parent.parts))
    return {
        unquote(pair[1]): None if pair[2] == "__HIVE_DEFAULT_PARTITION__" else unquote(pair[2])
        for pair in pairs
    }


def database_logs(paths: Iterable[Path]) -> list[Path]:
    """A database's latest rows may still be in its log. Reading can leave an empty one."""
    logs = (Path(f"{path}{suffix}") for path in paths for suffix in ("-wal", ".wal"))
    return [log for log in logs if log.is_file() and log.stat().st_size]
