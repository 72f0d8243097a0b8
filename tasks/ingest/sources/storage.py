"""What reading asks of a place that keeps files, and the answers of this machine's disk."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path

from tasks.ingest.sources.contents import database_logs
from tasks.ingest.sources.files import File
from tasks.ingest.sources.paths import find_paths

RESTORE = "Restore it from its archive storage class, such as Glacier, and run again."
TRUST = "Check `s3.endpoint`; AWS_CA_BUNDLE names the certificates of your own authority."


class Storage:
    """This machine's disk, and the base of `s3.Buckets`. A key is a file's `Path`."""

    def find(self, places: Sequence[str], *, databases: bool) -> tuple[list[Path], list[str]]:
        """The keys that the places mean, in order, and notes on files left out."""
        return find_paths(list(map(Path, places)), databases=databases)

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
        """Differs once the file has been written again and `find` has been called again."""
        status = key.stat()
        return status.st_ino, status.st_size, status.st_mtime_ns

    def modified(self, key: Path) -> dt.datetime:
        seconds = max(path.stat().st_mtime for path in (key, *database_logs([key])))
        return dt.datetime.fromtimestamp(seconds, dt.UTC)

    def file(self, key: Path, name: str) -> File:
        return File(key, name)

    def delta_options(self) -> dict[str, str] | None:
        return None
