"""A run's releases in a few sentences, for its summary."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from tasks.store.layout import Connection

_WORDS = {
    "released": "drawn",
    "current": "still current",
    "outdated": "outdated by a change of the config",
    "withdrawn": "withdrawn",
    "budget_spent": "not drawn because the privacy budget is spent (see `evi budget`)",
    "holdout_refused": "not drawn, as a holdout would expose claims that were protected before",
    "unclear": "not drawn, as their claims may have been released under another name",
    "unlisted": "not listed in release.series",
    "none": "waiting for a draw",
}


def describe_releases(store: "Connection", run_id: int) -> list[str]:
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
