"""Which files `path` means. The rules for a folder hold on S3 too."""

import glob
from collections.abc import Iterable, Sequence
from pathlib import Path, PurePath

from tasks.errors import InputError
from tasks.ingest.labels import listed

_DATA_SUFFIXES = frozenset(
    {".csv", ".tsv", ".tab", ".psv", ".txt", ".dat", ".jsonl", ".ndjson", ".json", ""}
    | {".gz", ".bz2", ".xz", ".zip", ".parquet", ".pq", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
)
_STATISTICAL_SUFFIXES = frozenset({".sas7bdat", ".xpt", ".dta", ".sav", ".zsav"})
_DATABASE_SUFFIXES = frozenset({".duckdb", ".ddb", ".db", ".sqlite", ".sqlite3", ""})


def find_paths(paths: Sequence[Path], *, databases: bool) -> tuple[list[Path], list[str]]:
    """Every file once, in order of name, and notes on what a folder held besides."""
    found: dict[Path, Path] = {}
    skipped: list[Path] = []
    for given in paths:
        files = []
        for match in _matches(given):
            if match.is_dir():
                inside = (path.relative_to(match) for path in match.rglob("*") if path.is_file())
                data, others = data_files(inside, databases=databases)
                files += [match / path for path in data]
                skipped += others
            elif match.is_file():
                files.append(match)
            else:
                raise InputError(f"{match} is not a regular file. Save it as one; check `path`.")
        if not files:
            raise no_data_file(given)
        found |= {file.resolve(): file.absolute() for file in files}
    return sorted(found.values()), skipped_notes(skipped)


def data_files(inside: Iterable[Path], *, databases: bool) -> tuple[list[Path], list[Path]]:
    """A folder's files: those to read, and the others that its owner can see."""
    shown = sorted(path for path in inside if not is_hidden(path))
    named = [path for path in shown if path.stem.lower() not in ("readme", "license", "licence")]
    # Beside other data files, a SAS, Stata or SPSS file is likely to be a copy of them.
    for suffixes in [_DATABASE_SUFFIXES] if databases else [_DATA_SUFFIXES, _STATISTICAL_SUFFIXES]:
        if data := [path for path in named if path.suffix.lower() in suffixes]:
            return data, sorted(set(shown) - set(data))
    return [], shown


def is_hidden(path: PurePath) -> bool:
    """Dot files, Excel's lock files, and the markers that Spark and macOS leave."""
    marks = (".", "~$", "__MACOSX", "_SUCCESS", "_metadata", "_common_metadata", "_temporary")
    return any(part.startswith(marks) for part in path.parts)


def short_names(paths: Sequence[Path]) -> list[str]:
    """Each path from the folder that they all share."""
    if not paths:
        return []
    shared = next(p for p in paths[0].parents if all(f.is_relative_to(p) for f in paths))
    return [_printable(path.relative_to(shared)) for path in paths]


def skipped_notes(skipped: Sequence[Path]) -> list[str]:
    names = listed(map(_printable, skipped))
    return [f"Not data files by their names, so not read: {names}."] if skipped else []


def no_data_file(given: Path | str) -> InputError:
    return InputError(f"There is no data file in or matching {given}. Check `path`.")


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


def _printable(path: Path) -> str:
    return str(path).encode(errors="replace").decode()
