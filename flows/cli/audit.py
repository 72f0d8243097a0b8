"""The commands that keep a signed-off run, and compute it again."""

from pathlib import Path

import click

from flows.cli.options import format_option, store_at, store_option
from flows.cli.printing.output import print_rows, say
from tasks.errors import EviError
from tasks.result_set import ResultSet

_ROWS_SHOWN = 30

_run_argument = click.argument(
    "run_id", metavar="RUN", type=click.IntRange(1, 2**31 - 1), help="The id of a completed run."
)


@click.command()
@_run_argument
@store_option
def pin(run_id: int, store: Path | None) -> None:
    """Keep a run through every prune.

    Its results, claims and config stay until `evi unpin`.
    """
    _set_pinned(store, run_id, pinned=True)
    say(f"Run {run_id} is pinned.")


@click.command()
@_run_argument
@store_option
def unpin(run_id: int, store: Path | None) -> None:
    """Let a prune delete a pinned run again."""
    _set_pinned(store, run_id, pinned=False)
    say(f"Run {run_id} is not pinned.")


@click.command()
@_run_argument
@store_option
@format_option
def reproduce(run_id: int, store: Path | None, style: str) -> None:
    """Compute a run again, and compare every result with the stored one.

    It uses the claims and config in the store, reads no source and stores nothing. It lists the
    values that differ, and exits with 1 if there are any. Private releases are random, and are not
    drawn again.
    """
    from tasks.run import reproduce as reproducing

    found = reproducing.reproduce(store_at(store), run_id)
    if found.other_libraries:
        say(f"Run {run_id} had other libraries: {', '.join(found.other_libraries)}.")
    if found.differences or style != "table":
        shown = found.differences[: _ROWS_SHOWN if style == "table" else None]
        print_rows(ResultSet(list(reproducing.Difference._fields), list(shown)), style)
    if found.differences:
        raise EviError(
            f"Run {run_id} does not reproduce. Values that differ: {len(found.differences):,}."
        )
    say(
        f"Run {run_id} reproduces: {found.values:,} values of {found.series:,} series are the same."
    )


def _set_pinned(store: Path | None, run_id: int, *, pinned: bool) -> None:
    from tasks.store import prune
    from tasks.store.lock import DEFAULT_WAIT
    from tasks.store.warehouse import open_warehouse

    with open_warehouse(store_at(store), wait=DEFAULT_WAIT) as warehouse:
        prune.pin(warehouse, run_id, pinned=pinned)
