"""The guard on every file that a command writes for its user.

A command replaces only an empty file or its own earlier output. It knows that by an extended
attribute which it left on the file. Not every disk or copy keeps one, so a `sign` serves too.
"""

import csv
import json
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from fnmatch import fnmatch
from pathlib import Path

from tasks.atomic import replacing
from tasks.errors import ConfigError, EviError
from tasks.store.layout import Store

_MARK = "user.evicore.output"
_HEAD_BYTES = 16_384
_OF_A_STORE = re.compile(
    r"warehouse\.(duckdb|lock).*|results\.duckdb.*|last-(run|release|error\.txt)|unpublished"
    r"|killed-run\.json|spare|prefect|backups"
)

# Text that stands near the start of every such file, or the columns of such a table.
Sign = str | Sequence[str] | None


@dataclass(frozen=True)
class Outputs:
    """The files of `evi COMMAND`. `sources` are files, folders or patterns that hold claims."""

    command: str
    sources: Sequence[str | Path] = ()

    def check(self, path: Path, sign: Sign) -> None:
        """Raises `ConfigError` if `path` may not be written. `write` checks too."""
        with _explained(path):
            fault = self._fault(path.resolve(), sign)
        if fault:
            raise ConfigError(f"{path} {fault}. Nothing was written. Choose another --out.")

    @contextmanager
    def write(self, path: Path, sign: Sign, *, private: bool = False) -> Iterator[Path]:
        """A draft to write, which then takes the place of `path`, whose folder must exist."""
        self.check(path, sign)
        with _explained(path), replacing(path, private=private) as draft:
            yield draft
            with suppress(OSError, AttributeError):
                os.setxattr(draft, _MARK, self._mark(draft))

    def _fault(self, path: Path, sign: Sign) -> str | None:
        for part in (path, *path.parents):
            if _OF_A_STORE.fullmatch(part.name) and Store(part.parent).warehouse.exists():
                return f"belongs to the store in {part.parent}"
        if not path.exists():
            return None
        if not path.is_file():
            return "is not a regular file"
        for source in map(os.path.realpath, self.sources):
            if path.is_relative_to(source) or fnmatch(str(path), source):
                return "is a source of claims"
        if not path.stat().st_size or self._is_marked(path) or _shows(path, sign):
            return None
        return f"is no earlier output of `evi {self.command}` (to replace it, delete it first)"

    def _is_marked(self, path: Path) -> bool:
        with suppress(OSError, AttributeError):
            return os.getxattr(path, _MARK) == self._mark(path)
        return False

    def _mark(self, path: Path) -> bytes:
        """A file that was since written over in place keeps the attribute, but not these."""
        found = path.stat()
        return f"{self.command} {found.st_size} {found.st_mtime_ns}".encode()


def _shows(path: Path, sign: Sign) -> bool:
    with path.open("rb") as file:
        head = file.read(_HEAD_BYTES).decode("utf-8-sig", "replace")
    if sign is None or isinstance(sign, str):
        return sign is not None and sign in head
    with suppress(ValueError, csv.Error):
        if head.startswith("PAR1"):
            from pyarrow import parquet

            return list(sign) == list(parquet.read_schema(path).names)
        if head.startswith("[{"):
            return list(sign) == list(json.JSONDecoder().raw_decode(head, 1)[0])
        return list(sign) in (next(csv.reader(head.splitlines())), head.split("\n")[0].split())
    return False


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EviError(
            f"Cannot write {path}: {error.strerror or error}. Choose another --out."
        ) from None
