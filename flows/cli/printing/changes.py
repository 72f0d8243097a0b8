"""What differs between two runs, on the terminal."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from flows.cli.printing.output import print_rows, say
from flows.cli.printing.prices import Record, figure
from tasks.errors import EviError
from tasks.price_names import move_in_words, price_name
from tasks.result_set import ResultSet

if TYPE_CHECKING:
    from tasks.store.layout import Store

_OF_GAMMA = ("change", "gamma_before", "gamma_after", "move", "status_before", "status_after")
_PRICES = """
    SELECT dataset, coalesce(series, '(programme)') AS series, price,
        estimate_before, estimate_after, move, cause, counted_move
    FROM price_diff(?, ?) WHERE counted_move > 1e-9 ORDER BY counted_move DESC, dataset, series
"""


def print_diff(
    store: "Store",
    pair: Sequence[int],
    style: str,
    *,
    max_move: float | None,
    max_price_move: float | None,
) -> None:
    """Raises if something moved past a limit."""
    from tasks.store.snapshot import fetch, open_read_only

    with open_read_only(store) as results:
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
