"""An analysis in a warehouse in memory, where it has the types and the views of a stored one."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import polars as pl

from tasks.analysis.frames import Tables
from tasks.analysis.stage import Analysed
from tasks.programme.rows import store_programmes
from tasks.run.results import store_results
from tasks.store import schema
from tasks.store.layout import Connection, Store, connect
from tasks.store.warehouse import Warehouse


def in_memory(analysed: Analysed, programmes: Sequence[Tables] = ()) -> Connection:
    """As run 0. Comments on the views would take longer than all the rest."""
    connection = connect(Path(":memory:"), temp_directory="")
    scripts = [path for folder in schema.MIGRATIONS for path in sorted(folder.glob("*.sql"))]
    scripts += schema.view_scripts(confidential=False)
    connection.execute("\n".join(path.read_text(encoding="utf-8") for path in scripts))
    scratch = Warehouse(Store(Path()), connection)
    ids = store_results(scratch, analysed, 0, {}, defaultdict(int))
    shown = pl.DataFrame({"result_id": ids}).with_columns(run_id=0, release_status=pl.lit(""))
    scratch.append("history.run_results", shown)
    store_programmes(scratch, 0, programmes)
    return connection
