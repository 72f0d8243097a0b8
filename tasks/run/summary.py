"""A run in a few sentences, for the terminal and for Prefect. No claim appears in them."""

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING

from tasks.run.changes import changes_of, describe_changes

if TYPE_CHECKING:
    from tasks.store.layout import Connection

_RELEASE_WORDS = {
    "released": "drawn",
    "current": "still current",
    "budget_spent": "not renewed because the privacy budget is spent (see `evi budget`)",
    "holdout_refused": "not renewed, as a holdout would expose claims that were protected before",
    "none": "not drawn by an ad-hoc or narrowed run",
}

# The ledger goes by names, and a data set without one is named after its file.
_RENAMED = """
    SELECT now.dataset, arg_max(earlier.dataset, earlier.release_id)
    FROM privacy_ledger now JOIN privacy_ledger earlier USING (series)
    WHERE now.run_id = $1 AND earlier.run_id < $1
        AND lower(earlier.dataset) NOT IN (SELECT lower(dataset) FROM inputs WHERE run_id = $1)
    GROUP BY 1
"""


def describe_run(store: "Connection", run_id: int) -> list[str]:
    def rows(query: str) -> list[tuple[str, ...]]:
        return store.execute(query, [run_id]).fetchall()

    def counts(column: str) -> list[tuple[str, ...]]:
        return rows(
            f"SELECT {column}, count(*) FROM tail_index_history WHERE run_id = ? "
            "GROUP BY 1 ORDER BY 2 DESC, 1"
        )

    lines = []
    for dataset, *sizes, notes in rows(
        "SELECT dataset, rows_read, rows_accepted, rows_missing, rows_filtered, rows_rejected, "
        "notes FROM inputs WHERE run_id = ?"
    ):
        lines += describe_input(dataset, sizes, notes)
    lines += [
        f"Warning, {dataset}: {expectation}: {observed}. {remedy}"
        for dataset, expectation, observed, remedy in rows(
            "SELECT dataset, expectation, observed, remedy FROM validations "
            "WHERE run_id = ? AND NOT success AND severity = 'warn'"
        )
    ]
    lines += describe_changes(changes_of(store, run_id))
    [(computed, reused, narrowed)] = rows(
        "SELECT series_computed, series_reused, narrowed AND NOT adhoc FROM runs WHERE run_id = ?"
    )
    if computed is None:  # it did not complete
        return lines
    if narrowed:
        lines.append(
            "This run's settings narrow the config's claims, so it drew no release. Its results "
            "replace those in tail_index; --adhoc would have left the live results alone."
        )
    statuses = ", ".join(f"{count:,} {status}" for status, count in counts("status"))
    lines.append(f"Run {run_id}: {computed:,} series computed, {reused:,} reused; {statuses}.")
    releases = [
        f"{count:,} {_RELEASE_WORDS.get(status, f'refused ({status})')}"
        for status, count in counts("release_status")
        if status != "disabled"
    ]
    if releases:
        lines.append(f"Private releases: {', '.join(releases)}.")
    lines += [
        f"Warning: series of '{new}' were released before under '{old}', which is not in this run. "
        "If the data set was renamed, the same claims have now spent ε twice: give it a fixed "
        "`name` (--dataset)."
        for new, old in rows(_RENAMED)
    ]
    return lines


def describe_input(dataset: str, sizes: Sequence[object], notes: Iterable[str]) -> list[str]:
    counts = "{:,} rows read = {:,} accepted + {:,} missing + {:,} filtered + {:,} rejected."
    return [f"{dataset}: {line}" for line in (counts.format(*sizes), *notes)]
