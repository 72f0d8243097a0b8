"""What a run changed that someone should know of, and its wording. No claim or price is in it."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from tasks.price_names import move_in_words, price_name
from tasks.store.layout import Connection, read_sql

if TYPE_CHECKING:
    from tasks.config.load import Config
    from tasks.store.warehouse import Warehouse

SeriesChange = Literal["vanished", "lost_interval", "flagged", "moved", "price_moved"]
ChangeKind = SeriesChange | Literal["displaced", "check_failed", "programme_moved"]

_WORDS: dict[ChangeKind, str] = {
    "vanished": "vanished",
    "lost_interval": "no longer had an interval",
    "flagged": "gained a flag",
    "moved": "moved in γ",
    "price_moved": "moved in price",
}
_CAUSES = {"claims": "their claims", "settings": "the settings", "method": "the method's version"}
_MOST_NAMED, _MOST_PRICES = 10, 3
_MOVED_PRICES = """
    SELECT dataset, series, if(series IS NULL, 'programme_moved', 'price_moved'), price, move, cause
    FROM price_diff($since, $run) WHERE dataset IN $datasets AND counted_move > $most
"""


class Change(NamedTuple):
    dataset: str
    series: str | None
    change: ChangeKind
    detail: str | None
    since_run: int | None
    cause: str | None = None
    price_move: float | None = None


def record_changes(
    warehouse: "Warehouse",
    run_id: int,
    config: "Config",
    seen: Sequence[tuple[str, str]],
    *,
    completes: bool,
) -> None:
    """`seen` has each data set and series that the run read, whether or not it has results."""
    import polars as pl

    connection, limits = warehouse.connection, config.notify
    names = pl.DataFrame(seen, schema=dict.fromkeys(("dataset", "series"), pl.String), orient="row")
    connection.register("incoming_series", names.to_arrow())
    # With both runs as constants, a comparison reads none of the history between and before them.
    for since, datasets in warehouse.rows(
        "SELECT since_run, list(dataset) FROM last_good_runs(?) SEMI JOIN incoming_series "
        "USING (dataset) GROUP BY ALL",
        run_id,
    ):
        pair = {"run": run_id, "since": since, "datasets": datasets}
        connection.execute(read_sql("find_series_changes"), pair | {"max_move": limits.max_move})
        moves = connection.execute(_MOVED_PRICES, pair | {"most": limits.max_price_move}).fetchall()
        found = [
            Change(name, series, kind, f"{price_name(price)}: {move_in_words(by)}", since, why, by)
            for name, series, kind, price, by, why in moves
        ]
        if found:
            rows = pl.DataFrame(found, infer_schema_length=None)
            warehouse.append("history.changes", rows.with_columns(run_id=run_id))
    connection.unregister("incoming_series")
    if completes:
        every = [dataset.name for dataset in config.datasets]
        connection.execute(read_sql("find_dataset_changes"), {"run": run_id, "datasets": every})


def changes_of(store: Connection, run_id: int) -> list[Change]:
    query = f"SELECT {', '.join(Change._fields)} FROM changes WHERE run_id = ?"
    return [Change(*row) for row in store.execute(query, [run_id]).fetchall()]


def describe_changes(changes: Sequence[Change]) -> list[str]:
    groups: defaultdict[tuple[str, ChangeKind, int | None, str | None], dict[str | None, list[str]]]
    groups, lines = defaultdict(dict), []
    for dataset, series, kind, detail, since, cause, _ in sorted(
        changes, key=lambda change: -abs(change.price_move or 0)
    ):
        if kind == "check_failed":
            lines.append(f"{dataset}: a check newly fails: {detail}.")
        else:
            groups[dataset, kind, since, cause].setdefault(series, []).append(detail or "")
    for (dataset, kind, since, cause), details in groups.items():
        if kind == "displaced":
            lines.append(
                f"This run displaces the data set {dataset!r} from tail_index. Its results, from "
                f"run {since}, stay in tail_index_by_dataset."
            )
            continue
        why = "" if (kind, cause) == ("vanished", "claims") else _why(cause)
        if kind == "programme_moved":
            moved = _listed(details[None])
            lines.append(f"{dataset}: the programme moved since run {since}{why}{moved}.")
            continue
        # repr keeps a line break in a name from passing for a line of ours.
        names = [f"{series!r:.100}{_listed(its)}" for series, its in details.items()]
        more = len(names) - _MOST_NAMED
        rest = f", and {more:,} more in the view `changes`" if more > 0 else ""
        lines.append(
            f"{dataset}: {len(names):,} series {_WORDS[kind]} since run {since}{why}: "
            f"{', '.join(names[:_MOST_NAMED])}{rest}."
        )
    return lines


def _listed(details: Sequence[str]) -> str:
    shown = "; ".join(details[:_MOST_PRICES]) + "; and more" * (len(details) > _MOST_PRICES)
    return f" ({shown})" if shown else ""


def _why(cause: str | None) -> str:
    if cause == "other_series":
        return ", only because other series changed"
    words = [_CAUSES[one] for one in cause.split(", ")] if cause else []
    return f", because {' and '.join(words)} changed" if words else ""
