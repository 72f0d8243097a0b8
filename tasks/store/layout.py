"""The files of a store, and how they are opened and replaced."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

import duckdb

if TYPE_CHECKING:
    from tasks.config.load import Config

Connection = duckdb.DuckDBPyConnection

DEFAULT_STORE = Path("evi-store")
SQL_FOLDER = Path(__file__).parent / "sql"


@dataclass(unsafe_hash=True)
class Store:
    folder: Path

    def __post_init__(self) -> None:
        self.warehouse = self.folder / "warehouse.duckdb"
        self.results = self.folder / "results.duckdb"
        # The snapshot before the last, if it is large.
        self.spare = self.folder / "spare" / self.results.name
        self.killed_run = self.folder / "killed-run.json"
        self.lock = self.folder / "warehouse.lock"
        # Present from the first change to the warehouse until the snapshot shows it.
        self.unpublished = self.folder / "unpublished"
        # How far the published ledger goes, to notice a warehouse restored from a backup.
        self.last_release = self.folder / "last-release"
        self.last_run = self.folder / "last-run"
        self.last_error = self.folder / "last-error.txt"
        self.report = self.folder / "report.html"
        self.prefect_home = self.folder / "prefect"
        self.password = self.prefect_home / "password"
        self.service = self.prefect_home / "service.json"
        self.service_lock = self.prefect_home / "service.lock"

    def create(self) -> None:
        """A new folder is its owner's alone. One that exists keeps its mode."""
        self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)

    def size(self) -> int:
        """The bytes in the databases."""
        files = self.warehouse, self.results, self.spare
        return sum(path.stat().st_size for path in files if path.exists())


def choose_store(given: str | Path | None, config: "Config | None" = None) -> Store:
    return Store(Path(given or (config and config.store) or DEFAULT_STORE).absolute())


def connect(path: Path, *, read_only: bool = False, **settings: str | bool) -> Connection:
    config: dict[str, str | bool | int | float | list[str]] = {
        "autoinstall_known_extensions": False,
        "storage_compatibility_version": "v1.0.0",  # so that 1.x clients can open it
        **settings,
    }
    connection = duckdb.connect(path, read_only=read_only, config=config)
    connection.execute("SET enable_progress_bar = false")
    return connection


@contextmanager
def attached(connection: Connection, path: Path) -> Iterator[None]:
    """Write to `path`, as the database `draft`, in one transaction."""
    connection.execute(f"ATTACH {literal(path)} AS draft (STORAGE_VERSION 'v1.0.0')")
    try:
        connection.begin()
        yield
        connection.execute("COMMIT; CHECKPOINT draft")
    finally:
        for tidy in ("ROLLBACK", "DETACH draft"):
            with suppress(duckdb.Error):  # after a failed write, that error is the one to tell
                connection.execute(tidy)


def read_sql(name: str) -> str:
    return (SQL_FOLDER / f"{name}.sql").read_text(encoding="utf-8")


def literal(text: object) -> str:
    """For the statements that take no parameters: ATTACH and COMMENT."""
    return "'" + str(text).replace("'", "''") + "'"


def now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None)
