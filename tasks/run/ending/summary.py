"""A run in a few sentences, for the terminal and for Prefect. No claim appears in them."""

from collections.abc import Iterable, Sequence

from tasks.run.ending.changes import changes_of, describe_changes
from tasks.store.layout import Connection

# Results go by the data set's name, and two configs may use one name for different books.
_TAKEN_OVER = """
    SELECT dataset, arg_max(earlier.config_file, earlier.run_id) AS other
    FROM inputs JOIN runs earlier USING (run_id), runs this
    WHERE this.run_id = $1 AND NOT this.adhoc AND earlier.run_id < $1
        AND earlier.status = 'completed' AND NOT earlier.adhoc
        AND dataset IN (SELECT dataset FROM inputs WHERE run_id = $1)
    GROUP BY dataset, this.config_file
    HAVING other <> this.config_file
"""
_WORDS = {
    "released": "drawn",
    "current": "still current",
    "withdrawn": "withdrawn",
    "unlisted": "not listed in release.series",
    "none": "waiting for their data set's next draw",
}


def describe_run(store: Connection, run_id: int) -> list[str]:
    def rows(query: str) -> list[tuple[str, ...]]:
        return store.execute(query, [run_id]).fetchall()

    lines = []
    for dataset, *sizes, notes in rows(
        "SELECT dataset, rows_read, rows_accepted, rows_missing, rows_filtered, rows_rejected, "
        "notes FROM inputs WHERE run_id = ?"
    ):
        lines += describe_input(dataset, sizes, notes)
    lines += describe_warnings(store, run_id)
    lines += describe_changes([c for c in changes_of(store, run_id) if c.change != "check_failed"])
    totals = "SELECT series_computed, series_reused, narrowed AND NOT adhoc FROM runs"
    if not (completed := rows(f"{totals} WHERE run_id = ? AND series_computed IS NOT NULL")):
        return lines
    [(computed, reused, narrowed)] = completed
    lines += [
        f"Warning: this run displaces the results of {dataset!r} that {other} made. If that is "
        "another book, give each data set its own `name`, or a prune will delete those results."
        for dataset, other in rows(_TAKEN_OVER)
    ]
    if narrowed:
        lines.append(
            "This run's settings narrow the config's claims, so it drew no release. Its results "
            "replace those in tail_index; --adhoc would have left the live results alone."
        )
    counts = rows(
        "SELECT status, count(*) FROM tail_index_history WHERE run_id = ? "
        "GROUP BY 1 ORDER BY 2 DESC, 1"
    )
    statuses = ", ".join(f"{count:,} {status}" for status, count in counts)
    lines.append(f"Run {run_id}: {computed:,} series computed, {reused:,} reused; {statuses}.")
    lines += [
        f"{dataset}: its rows are those of run {since}, flagged stale."
        for dataset, since in rows(
            "SELECT DISTINCT dataset, stale_since FROM history.run_results "
            "JOIN history.results USING (result_id) WHERE run_id = ? AND stale_since > 0 ORDER BY 1"
        )
    ]
    return lines + describe_releases(store, run_id)


def describe_warnings(store: Connection, run_id: int) -> list[str]:
    """The checks of severity `warn` that failed."""
    failed = store.execute(
        "SELECT dataset, expectation, observed, remedy FROM validations "
        "WHERE run_id = ? AND NOT success AND severity = 'warn'",
        [run_id],
    ).fetchall()
    return ["Warning, {}: {}: {}. {}".format(*check) for check in failed]


def describe_input(dataset: str, sizes: Sequence[object], notes: Iterable[str]) -> list[str]:
    counts = "{:,} rows read = {:,} accepted + {:,} missing + {:,} filtered + {:,} rejected."
    return [f"{dataset}: {line}" for line in (counts.format(*sizes), *notes)]


def describe_releases(store: Connection, run_id: int) -> list[str]:
    counts = store.execute(
        "SELECT release_status, count(*) FROM history.run_results "
        "WHERE run_id = ? AND release_status <> 'disabled' GROUP BY 1 ORDER BY 2 DESC, 1",
        [run_id],
    ).fetchall()
    parts = [f"{count:,} {_WORDS.get(status, f'refused ({status})')}" for status, count in counts]
    notes = store.execute(
        "SELECT unnest(notes) FROM history.release_configs WHERE run_id = ?", [run_id]
    ).fetchall()
    return [f"Private releases: {', '.join(parts)}."] * bool(parts) + [note for (note,) in notes]
