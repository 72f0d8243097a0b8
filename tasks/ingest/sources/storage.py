"""Which files `path` means. The rules for a folder hold on S3 as on this machine's disk."""

import datetime as dt
import glob
import re
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path

from tasks.errors import InputError, SourceUnavailableError
from tasks.ingest.labels import listed
from tasks.ingest.sources.files import HIDDEN, File, database_logs

CHANGED = (
    "The files of `path` changed while they were being read. Run after the export has ended, "
    "or have it write under another name and rename the file when it is complete."
)
RESTORE = "Restore it from its archive storage class, such as Glacier, and run again."
TRUST = "Check `s3.endpoint`; AWS_CA_BUNDLE names the certificates of your own authority."

_DATA_SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".jsonl", ".ndjson", ".json", ""}
    | {".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
)
_STATISTICAL_SUFFIXES = frozenset({".sas7bdat", ".xpt", ".dta", ".sav", ".zsav"})
_DATABASE_SUFFIXES = frozenset({".duckdb", ".ddb", ".db", ".sqlite", ".sqlite3", ""})
# Hidden names that never hold claims, and so are not worth a note.
_MARKER = re.compile(r"_SUCCESS|_(common_)?metadata|\.DS_Store|__MACOSX|~\$.*|\..*\.crc")


class Storage:
    """This machine's disk, and the base of `s3.Buckets`. A key is a file's `Path`."""

    def matches(self, given: Path) -> Mapping[Path, Iterable[Path] | None]:
        """Each match of a path or pattern, with the files within it if it is a folder."""
        return {match: _inside(match) for match in _matches(given)}

    def distinct(self, keys: Sequence[Path]) -> list[Path]:
        """Every file once, in order of name."""
        for key in keys:
            if not key.is_file():
                raise InputError(f"{key} is not a regular file. Save it as one; check `path`.")
        return sorted({key.resolve(): key.absolute() for key in keys}.values())

    def has(self, folder: Path, marker: str) -> bool:
        """Whether anything in `folder` matches a pattern such as `_delta_log/*`."""
        try:
            return any(folder.glob(marker))
        except OSError:  # for the search of the folder itself to report
            return False

    def key(self, place: str) -> Path:
        return Path(place)

    def address(self, key: Path) -> str:
        return str(key)

    def real(self, folder: Path) -> Path:
        return folder.resolve()

    def version(self, key: Path) -> object:
        """Differs once the file has been written again and `matches` has been called again."""
        status = key.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def modified(self, key: Path) -> dt.datetime:
        seconds = max(path.stat().st_mtime for path in (key, *database_logs([key])))
        return dt.datetime.fromtimestamp(seconds, dt.UTC)

    def file(self, key: Path, name: str) -> File:
        return File(key, name)

    def delta_options(self) -> dict[str, str] | None:
        return None


class Selection:
    """The files that some places in one storage meant when this was made."""

    def __init__(self, storage: Storage, places: Sequence[str], databases: bool) -> None:
        self.storage, self._places, self._databases = storage, places, databases
        self._hidden: set[Path] = set()
        self._not_data: set[Path] = set()
        self.keys = storage.distinct([key for place in places for key in self._files_in(place)])
        try:
            self._versions = {key: storage.version(key) for key in self.keys}
        except FileNotFoundError:
            raise SourceUnavailableError(CHANGED) from None

    def has_changed(self) -> bool:
        try:
            now = Selection(self.storage, self._places, self._databases)
        except SourceUnavailableError:
            raise
        except InputError:
            return True
        return now._versions != self._versions

    def _files_in(self, place: str) -> list[Path]:
        pattern, files = self.storage.key(place), []
        named = [part for part in pattern.parts if HIDDEN.match(part)]
        root = next(p for p in (pattern, *pattern.parents) if not re.search(r"[*?\[]", str(p)))
        for match, inside in self.storage.matches(pattern).items():
            if match != pattern and self._hides(Path(*match.parts[len(root.parts) :]), named):
                continue
            if inside is None:
                files.append(match)
            else:
                shown = [path for path in inside if not self._hides(path)]
                files += [match / path for path in self._data_among(shown)]
        if not files:
            cause = f"There is no data file in or matching {place}. Check `path`."
            raise InputError(" ".join([cause, *self.notes]))
        return files

    @property
    def notes(self) -> list[str]:
        kinds = {
            "Hidden by their names, so not read unless `path` names them": self._hidden,
            "Not data files by their names, so not read": self._not_data,
        }
        return [
            f"{kind}: {listed(map(_printable, sorted(paths)))}."
            for kind, paths in kinds.items()
            if paths
        ]

    def _hides(self, path: Path, named: Sequence[str] = ()) -> bool:
        for depth, part in enumerate(path.parts, 1):
            if HIDDEN.match(part) and not any(part == n or fnmatchcase(part, n) for n in named):
                if not _MARKER.fullmatch(part):
                    self._hidden.add(Path(*path.parts[:depth]))
                return True
        return False

    def _data_among(self, paths: Sequence[Path]) -> list[Path]:
        named = [p for p in paths if p.stem.lower() not in ("readme", "license", "licence")]
        # Beside other data files, a SAS, Stata or SPSS file is likely to be a copy of them.
        kinds = [_DATABASE_SUFFIXES] if self._databases else [_DATA_SUFFIXES, _STATISTICAL_SUFFIXES]
        by_kind = ([p for p in named if p.suffix.lower() in suffixes] for suffixes in kinds)
        data = next(filter(None, by_kind), [])
        self._not_data |= set(paths) - set(data)
        return data


def short_names(paths: Sequence[Path]) -> list[str]:
    """Each path from the folder that they all share."""
    shared = next(p for p in paths[0].parents if all(f.is_relative_to(p) for f in paths))
    return [_printable(path.relative_to(shared)) for path in paths]


def _inside(match: Path) -> Iterable[Path] | None:
    if not match.is_dir():
        return None
    return (path.relative_to(match) for path in match.rglob("*") if path.is_file())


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
    names = glob.glob(pattern, root_dir=root, recursive=True, include_hidden=True)  # noqa: PTH207
    return [root / name for name in sorted(names)]


def _printable(path: Path) -> str:
    return str(path).encode(errors="replace").decode()
