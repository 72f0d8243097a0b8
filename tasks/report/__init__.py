"""The HTML report: one file that works offline. It shows real claims, so it is confidential.

overview    the run, its prices, its series and what changed, for the opening page
attention   which series need a person's attention, and why
details     each series' stored results
evidence    the charts of a series' claims
wording     names and figures as the reader meets them
encoding    results as JSON for the page
document    the whole file, within its size
queries     reads sql/
page/       the templates, with scripts/ and styles/
"""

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

    document.write(store, out, run_id, series)
    return out
