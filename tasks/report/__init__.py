"""The HTML report: one file that works offline. It shows real claims, so it is confidential."""

from collections.abc import Sequence
from pathlib import Path

from tasks.store.layout import Store


def write_report(
    store: Store, out: Path, *, run_id: int | None = None, series: Sequence[str] = ()
) -> Path:
    """Report on a run, by default the latest, in a file that only its owner can read.

    A large portfolio has details for some series only; those named in `series` always have them.
    """
    from tasks.report import document

    document.check_destination(out)
    document.save(document.build(store, run_id, series), out)
    return out
