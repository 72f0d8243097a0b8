"""A run's releases in a few sentences, for its summary."""

from tasks.store.layout import Connection

_WORDS = {
    "released": "drawn",
    "current": "still current",
    "withdrawn": "withdrawn",
    "unlisted": "not listed in release.series",
    "none": "waiting for their data set's next draw",
}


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
