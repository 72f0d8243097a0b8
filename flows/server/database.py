"""The SQLite file of our Prefect server.

Prefect's migrations take longer than the rest of its start-up, so an empty, migrated file is kept
in the user's cache folder, one for each version of Prefect. It is safe to delete.
"""

import asyncio
import os
import shutil
import sqlite3
from contextlib import closing, suppress
from importlib.metadata import version
from pathlib import Path

from flows.prefect_internals import migrate_server_database

DATABASE = "prefect.db"


def prepare_database(path: Path) -> None:
    """Leave a database of this Prefect's format at `path`, keeping any history that it has."""
    is_new = not path.exists()
    if is_new:
        with suppress(OSError, RuntimeError):  # no cache yet, or no home folder
            shutil.copyfile(_template(), draft := path.with_suffix(".draft"))
            draft.replace(path)
            return
    asyncio.run(migrate_server_database())
    if is_new:
        with suppress(OSError, RuntimeError, sqlite3.Error):  # the next start is only slower
            _keep_as_template(path)


def _keep_as_template(path: Path) -> None:
    template = _template()
    template.parent.mkdir(parents=True, exist_ok=True)
    draft = template.with_suffix(f".{os.getpid()}")
    try:
        with closing(sqlite3.connect(path)) as source, closing(sqlite3.connect(draft)) as copy:
            source.backup(copy)
        draft.replace(template)
    finally:
        draft.unlink(missing_ok=True)


def _template() -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "evicore" / f"prefect-{version('prefect')}.db"
