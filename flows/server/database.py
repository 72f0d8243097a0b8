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
from tasks.atomic import replacing

DATABASE = "prefect.db"

_IS_WHOLE = "SELECT 1 FROM alembic_version, pragma_quick_check WHERE quick_check = 'ok'"
# None yet, a damaged one, or no home folder. The start is then only slower.
_NO_TEMPLATE = (OSError, sqlite3.Error, RuntimeError)


def prepare_database(path: Path) -> None:
    """Leave a database of this Prefect's format at `path`, keeping any history that it has."""
    is_new = not path.exists()
    if is_new:
        with suppress(*_NO_TEMPLATE), replacing(path) as draft:
            shutil.copyfile(_template(), draft)
            with closing(sqlite3.connect(draft)) as copy:
                if not copy.execute(_IS_WHOLE).fetchall():
                    raise sqlite3.DatabaseError
        if path.exists():
            return
    asyncio.run(migrate_server_database())
    if is_new:
        with suppress(*_NO_TEMPLATE):
            _template().parent.mkdir(parents=True, exist_ok=True)
            with replacing(_template()) as draft, closing(sqlite3.connect(path)) as source:
                source.execute("VACUUM INTO ?", [str(draft)])


def _template() -> Path:
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    return cache / "evicore" / f"prefect-{version('prefect')}.db"
