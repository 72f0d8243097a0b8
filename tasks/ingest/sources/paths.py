"""Which files `path` means. The rules for a folder hold on S3 too."""

import glob
import re
from collections.abc import Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path, PurePath

from tasks.errors import InputError
from tasks.ingest.labels import listed

_DATA_SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".jsonl", ".ndjson", ".json", ""}
    | {".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
)
_STATISTICAL_SUFFIXES = frozenset({".sas7bdat", ".xpt", ".dta", ".sav", ".zsav"})
_DATABASE_SUFFIXES = frozenset({".duckdb", ".ddb", ".db", ".sqlite", ".sqlite3", ""})
# As for Spark, Hive and pyarrow, though _year=2024 is a partition. ~$ marks Excel's lock files.
_HIDDEN = re.compile(r"\.|~\$|_(?!.*=)|.*\._COPYING_$")
# Hidden names that never hold claims, and so are not worth a note.
_MARKER = re.compile(r"_SUCCESS|_(common_)?metadata|\.DS_Store|__MACOSX|~\$.*|\..*\.crc")


class Selection:
    """The files to read, gathered place by place, and notes on those that were passed over."""

    def __init__(self, *, databases: bool) -> None:
        self._kinds = [_DATABASE_SUFFIXES] if databases else [_DATA_SUFFIXES, _STATISTICAL_SUFFIXES]
        self.files: list[Path] = []
        self._hidden: set[Path] = set()
        self._not_data: set[Path] = set()

    def add(
        self, place: Path | str, pattern: Path, matches: Mapping[Path, Iterable[Path] | None]
    ) -> None:
        """`matches` has each match of `pattern`, with the files within it if it is a folder."""
        count = len(self.files)
        named = [part for part in pattern.parts if is_hidden(PurePath(part))]
        root = next(p for p in (pattern, *pattern.parents) if not re.search(r"[*?\[]", str(p)))
        for match, inside in matches.items():
            if match != pattern and self._hides(Path(*match.parts[len(root.parts) :]), named):
                continue
            if inside is None:
                self.files.append(match)
            else:
                shown = [path for path in inside if not self._hides(path)]
                self.files += [match / path for path in self._data_among(shown)]
        if len(self.files) == count:
            cause = f"There is no data file in or matching {place}. Check `path`."
            raise InputError(" ".join([cause, *self.notes]))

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
            if _HIDDEN.match(part) and not any(part == n or fnmatchcase(part, n) for n in named):
                if not _MARKER.fullmatch(part):
                    self._hidden.add(Path(*path.parts[:depth]))
                return True
        return False

    def _data_among(self, paths: Sequence[Path]) -> list[Path]:
        named = [p for p in paths if p.stem.lower() not in ("readme", "license", "licence")]
        # Beside other data files, a SAS, Stata or SPSS file is likely to be a copy of them.
        by_kind = ([p for p in named if p.suffix.lower() in suffixes] for suffixes in self._kinds)
        data = next(filter(None, by_kind), [])
        self._not_data |= set(paths) - set(data)
        return data


def find_paths(paths: Sequence[Path], *, databases: bool) -> tuple[list[Path], list[str]]:
    """Every file once, in order of name, and notes on what was passed over."""
    selection = Selection(databases=databases)
    for given in paths:
        selection.add(given, given, {match: _inside(match) for match in _matches(given)})
    for file in selection.files:
        if not file.is_file():
            raise InputError(f"{file} is not a regular file. Save it as one; check `path`.")
    return sorted({f.resolve(): f.absolute() for f in selection.files}.values()), selection.notes


def is_hidden(path: PurePath) -> bool:
    return any(map(_HIDDEN.match, path.parts))


def short_names(paths: Sequence[Path]) -> list[str]:
    """Each path from the folder that they all share."""
    if not paths:
        return []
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
