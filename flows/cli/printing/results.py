"""A run's results on the terminal."""

from typing import TYPE_CHECKING

from flows.cli.printing import prices
from flows.cli.printing.output import print_rows, say
from tasks.result_set import Answer, Record, ResultSet

if TYPE_CHECKING:
    from tasks.config.load import Config
    from tasks.store.layout import Store

ROWS_SHOWN = 30
# Further columns of the table, each by the column that calls for them.
_IF_ANY = {
    "true_gamma": ("true_gamma",),
    "credibility_weight": ("robust_gamma", "group_gamma", "credibility_weight"),
    "undeveloped_gamma": ("undeveloped_gamma",),
}


def print_run(
    store: "Store", run_id: int, style: str, config: "Config | None", *, only_prices: bool = False
) -> None:
    """How a run went, its rows of tail_index, and the prices that its config asks for."""
    answer = stored_answer(store, run_id, prices.asked_for(config, only_prices))
    print_answer(answer, style, config, only_prices=only_prices, logged=True)


def stored_answer(store: "Store", run_id: int, measures: list[str]) -> Answer:
    from tasks.run.ending.summary import describe_run
    from tasks.store.snapshot import answer_of, open_read_only

    with open_read_only(store) as results:
        return answer_of(results, run_id, measures, [*describe_run(results, run_id), ""])


def print_answer(
    answer: Answer, style: str, config: "Config | None", *, only_prices: bool, logged: bool
) -> None:
    """A run's output ends up in logs, so a `logged` table is short and shows no single claim."""
    index, priced, programme = answer.index, answer.prices, answer.programme
    say(*answer.messages)
    if style != "table":
        if priced is not None:
            index = prices.flat(priced, answer) if only_prices else prices.nested(index, priced)
        print_rows(index, style)
        if priced is not None and style == "csv" and not only_prices:
            say("The prices are in the last column, as JSON. For one row per price, add --prices.")
        if programme.values and config and not only_prices:
            say("For the programme's rows, add --prices.")
        return
    if not only_prices:
        tested = config is not None and "gamma0" in config.intervals.model_fields_set
        _print_tail_index(index, tested=tested, logged=logged)
    if priced is not None:
        if not only_prices:
            print()
        most = ROWS_SHOWN if logged else None
        prices.print_table(priced, index, most=most, show_claims=not logged, in_full=only_prices)
    else:
        say("Add --prices for each series' quantiles and expected shortfall.")
    if programme.values:
        print()
        prices.print_programme(programme, show_claims=not logged, in_full=only_prices)


def _print_tail_index(rows: ResultSet, *, tested: bool, logged: bool) -> None:
    records = rows.records()
    columns = ["dataset"] if len({record["dataset"] for record in records}) > 1 else []
    columns += ["series", "n", "k", *([] if logged else ["threshold"])]
    columns += ["gamma", "gamma_lower", "gamma_upper", *["p_two_sided", "p_less"] * tested]
    has_paper = any(r.get("rptb_gamma") not in (None, r["gamma"]) for r in records)
    columns += ("rptb_gamma", "rptb_lower", "rptb_upper") if has_paper else ()
    for mark, shown in _IF_ANY.items():
        columns += shown if any(record.get(mark) is not None for record in records) else ()
    shown_rows = records[:ROWS_SHOWN] if logged else records
    values = [(*(r[column] for column in columns), _note(r)) for r in shown_rows]
    print_rows(ResultSet([*columns, "note"], values), "table")
    if len(values) < len(records):
        say(f"and {len(records) - len(values):,} more: see `evi report` or `evi sql`.")
    kinds = sorted({f"{100 * r['level']:g}% {r['method']}" for r in records if r["method"]})
    if kinds:
        paper = " Beside them is rptb, the paper's interval, which needs a tail close to Pareto."
        say(f"\nIntervals: {', '.join(kinds)}.{paper * has_paper}")


def _note(record: Record) -> str:
    if record["status"] != "ok":
        return prices.refusal(record)
    note = ", ".join(record["flags"])
    if "model_sensitive" in record["flags"]:
        robust = "robust gives {robust_gamma:.3f} ({robust_lower:.3f} to {robust_upper:.3f})"
        note += f"; {robust.format_map(record)}"
    return note
