"""A run's results on the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

from flows.cli.output import print_rows, say
from tasks.result_set import ResultSet

if TYPE_CHECKING:
    from tasks.store.layout import Store

ROWS_SHOWN = 30


def results_of(store: "Store", run_id: int) -> ResultSet:
    """Tell how a run went, and return its rows of tail_index."""
    from tasks.run.summary import describe_run
    from tasks.store.snapshot import fetch, open_read_only

    with open_read_only(store) as results:
        say(*describe_run(results, run_id), "")
        query = "FROM tail_index_history WHERE run_id = ? ORDER BY dataset, series"
        return fetch(results, query, run_id)


def print_tail_index(
    rows: ResultSet,
    style: str,
    *,
    before: Sequence[str] = (),
    also: Sequence[str] = (),
    most: int | None = None,
) -> None:
    """A threshold is a real claim and a run's output ends up in logs, so it shows only if asked."""
    if style != "table":
        print_rows(rows, style)
        return
    records = rows.records()
    columns = ["dataset"] if len({record["dataset"] for record in records}) > 1 else []
    columns += ["series", "n", "k", *before, "gamma", "gamma_lower", "gamma_upper", *also]
    values = [(*(r[column] for column in columns), _note(r)) for r in records[:most]]
    print_rows(ResultSet([*columns, "note"], values), style)
    if len(values) < len(records):
        say(f"and {len(records) - len(values):,} more: see `evi report` or `evi sql`.")
    kinds = sorted({f"{100 * r['level']:g}% {r['method']}" for r in records if r["method"]})
    if kinds:
        say(f"\nIntervals: {', '.join(kinds)}.")


def _note(record: dict[str, Any]) -> str:
    if record["status"] != "ok":
        status, (opening, _, rest) = record["status"], record["reason"].partition(": ")
        repeats_status = rest and opening.startswith(status.replace("_", " "))
        return f"{status}: {rest if repeats_status else record['reason']}"
    return ", ".join(record["flags"])
