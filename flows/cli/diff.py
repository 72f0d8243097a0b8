"""The command that shows what differs between two runs."""

from pathlib import Path

import click

from flows.cli.options import format_option, store_at, store_option
from flows.cli.printing.output import print_rows, say
from flows.cli.printing.prices import figure
from tasks.errors import EviError
from tasks.price_names import move_in_words, price_name
from tasks.result_set import Record, ResultSet

_OF_GAMMA = ("change", "gamma_before", "gamma_after", "move", "status_before", "status_after")
_REGULAR = "SELECT run_id FROM runs WHERE status = 'completed' AND NOT adhoc ORDER BY 1 DESC"
_PRICES = """
    SELECT dataset, coalesce(series, '(programme)') AS series, price,
        estimate_before, estimate_after, move, cause, counted_move
    FROM price_diff(?, ?) WHERE counted_move > 1e-9 ORDER BY counted_move DESC, dataset, series
"""


@click.command()
@click.argument("earlier", type=int, required=False, help="The run to compare from.")
@click.argument("later", type=int, required=False, help="The run to compare to.")
@click.option(
    "--max-move",
    type=click.FloatRange(0),
    metavar="X",
    help="Exit with 1 if a series' γ moved by more than X, or it vanished or lost its interval.",
)
@click.option(
    "--max-price-move",
    type=click.FloatRange(0),
    metavar="SHARE",
    help="Exit with 1 if a price moved by a larger share than this, such as 0.25.",
)
@store_option
@format_option
def diff(
    earlier: int | None,
    later: int | None,
    max_move: float | None,
    max_price_move: float | None,
    store: Path | None,
    style: str,
) -> None:
    """Show how γ and the prices moved between two runs, largest move first.

    By default, the last two runs that were not ad hoc. One run is compared with the latest other.
    """
    from tasks.store.snapshot import completed_run, fetch, open_read_only

    with open_read_only(store_at(store)) as results:
        pair = [completed_run(results, n)["run_id"] for n in (earlier, later) if n is not None]
        if len(pair) < 2:
            others = [run for (run,) in fetch(results, _REGULAR).values if run not in pair]
            pair = sorted([*pair, *others[: 2 - len(pair)]])
        if len(pair) < 2:
            raise EviError("There are not two runs to compare yet. `evi runs` lists the runs.")
        rows, prices = fetch(results, "FROM run_diff(?, ?)", *pair), fetch(results, _PRICES, *pair)
    count = sum(row["series"] is not None for row in rows.records())
    say(f"From run {pair[0]} to run {pair[1]}: {count:,} series changed.")
    print_rows(rows, style, brief=["dataset", "series", *_OF_GAMMA, "cause"])
    if style == "table" and prices.values:
        print()
        values = [
            (*who, price_name(price), figure(before), figure(after), move_in_words(move), cause)
            for *who, price, before, after, move, cause, _ in prices.values
        ]
        print_rows(ResultSet(prices.columns[:-1], values), style)
    faults = []
    if max_move is not None and (past := sum(_is_past(row, max_move) for row in rows.records())):
        faults.append(
            f"{past:,} series moved by more than {max_move:g}, vanished or lost their interval."
        )
    if max_price_move is not None and any(row[-1] > max_price_move for row in prices.values):
        faults.append(f"A price moved by more than {100 * max_price_move:g}%.")
    if faults:
        raise EviError(" ".join(faults))


def _is_past(change: Record, max_move: float) -> bool:
    is_lost = change["status_before"] == "ok" and change["status_after"] != "ok"
    return is_lost or change["change"] == "vanished" or not abs(change["move"] or 0) <= max_move
