"""The commands that analyse claims."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from flows.cli.options import (
    config_request,
    format_option,
    source_options,
    store_at,
    store_option,
)
from flows.cli.output import print_rows, say
from tasks.errors import InputError, MissingColumnError
from tasks.result_set import Rows

if TYPE_CHECKING:
    from tasks.store.layout import Store

ROWS_SHOWN = 30


@click.command()
@store_option
@format_option
def demo(store: Path | None, style: str) -> None:
    """Run everything on a generated portfolio."""
    from tasks import demo as portfolio
    from tasks.report import write_report

    target = store_at(store)
    portfolio.require_no_real_data(target)
    settings = portfolio.settings(portfolio.write_claims(target))
    rows = results_of(target, _run_flow(None, target, settings))
    truth = {line.name: line.gamma for line in portfolio.LINES}
    values = [(*row, truth[row[rows.columns.index("series")]]) for row in rows.values]
    print_tail_index(Rows([*rows.columns, "true_gamma"], values), style, also=["true_gamma"])
    where = f' --store "{store}"' if store else ""
    say(f"\nReport: {write_report(target, target.report)}")
    say(f'Next: evi sql "SELECT * FROM latest_risk_measures"{where}')


@click.command()
@source_options
@format_option
def ci(source: Path, overrides: dict[str, Any], style: str, **flags: Any) -> None:
    """A quick answer, with no Prefect and no store.

    SOURCE is a file of claims, with --amount, or a YAML config. The data are read as by `evi run`,
    but no expectation is checked.
    """
    from tasks.analysis.quick import quick_answer
    from tasks.config.load import resolve_config

    config, settings = config_request(source, flags, overrides)
    with _hint_at_set(config):
        rows, messages = quick_answer(resolve_config(config, settings))
    say(*messages)
    tested = ["p_two_sided", "p_less"] if flags["gamma0"] else []
    print_tail_index(rows, style, before=["threshold"], also=tested)


@click.command()
@click.argument("file", type=Path)
def init(file: Path) -> None:
    """Print a commented config guessed from a file."""
    from tasks.ingest.guess import guess_config

    click.echo(guess_config(file).rstrip("\n"))


@click.command()
@source_options
@click.option("--only", multiple=True, metavar="NAME", help="Only this series; implies --adhoc.")
@click.option("--adhoc", is_flag=True, help="Keep the run out of tail_index, and spend no ε.")
@store_option
@format_option
def run(
    source: Path,
    overrides: dict[str, Any],
    only: Sequence[str],
    adhoc: bool,
    store: Path | None,
    style: str,
    **flags: Any,
) -> None:
    """Validate, analyse, release and store.

    SOURCE is a YAML config, or a file of claims with --amount.
    """
    from tasks.config.load import resolve_config
    from tasks.store.layout import choose_store

    config, settings = config_request(source, flags, overrides)
    target = choose_store(store, resolve_config(config, settings))
    with _hint_at_set(config), _cells_out_of_logs(target):
        run_id = _run_flow(config, target, settings, only, adhoc)
    print_tail_index(results_of(target, run_id), style, most=ROWS_SHOWN)


def results_of(store: "Store", run_id: int) -> Rows:
    """Tell how a run went, and return its rows of tail_index."""
    from tasks.run.summary import describe_run
    from tasks.store.snapshot import fetch, open_read_only

    with open_read_only(store) as results:
        say(*describe_run(results, run_id), "")
        query = "FROM tail_index_history WHERE run_id = ? ORDER BY dataset, series"
        return fetch(results, query, run_id)


def print_tail_index(
    rows: Rows,
    style: str,
    *,
    before: Sequence[str] = (),
    also: Sequence[str] = (),
    most: int | None = None,
) -> None:
    """A threshold is a real claim and a run's output ends up in logs, so it shows only if asked."""
    if style != "table":
        print_rows(rows, style)
        return
    records = rows.records()
    columns = ["dataset"] if len({record["dataset"] for record in records}) > 1 else []
    columns += ["series", "n", "k", *before, "gamma", "gamma_lower", "gamma_upper", *also]
    values = [(*(r[column] for column in columns), _note(r)) for r in records[:most]]
    print_rows(Rows([*columns, "note"], values), style)
    if len(values) < len(records):
        say(f"and {len(records) - len(values):,} more: see `evi report` or `evi sql`.")
    kinds = sorted({f"{100 * r['level']:g}% {r['method']}" for r in records if r["method"]})
    if kinds:
        say(f"\nIntervals: {', '.join(kinds)}.")


def _note(record: dict[str, Any]) -> str:
    if record["status"] != "ok":
        status, (opening, _, rest) = record["status"], record["reason"].partition(": ")
        repeats_status = rest and opening.startswith(status.replace("_", " "))
        return f"{status}: {rest if repeats_status else record['reason']}"
    return ", ".join(record["flags"])


@contextmanager
def _hint_at_set(config: Path | None) -> Iterator[None]:
    """The reader's remedies name config keys, and without a config there is nowhere to put them."""
    try:
        yield
    except InputError as error:
        if config is None and "`" in str(error):
            hint = "Pass a key as --set KEY=VALUE, or start a config with `evi init FILE`."
            error.detail = f"{error.detail}\n{hint}".lstrip("\n")
        raise


@contextmanager
def _cells_out_of_logs(store: "Store") -> Iterator[None]:
    """Anything but a terminal is likely to be a scheduler's log, where no claim belongs."""
    try:
        yield
    except InputError as error:
        if error.detail and not sys.stderr.isatty() and not isinstance(error, MissingColumnError):
            error.detail = f"The details are in {store.last_error}."
        raise


def _run_flow(
    config: Path | None,
    store: "Store",
    overrides: dict[str, Any],
    only: Sequence[str] = (),
    adhoc: bool = False,
) -> int:
    from flows.cli.session import session

    with session() as server:
        from flows.pipeline import tail_risk
        from tasks.validate import preload

        preload()
        server.wait_until_ready()
        path = str(config) if config else None
        return tail_risk(path, str(store.folder), overrides, list(only), adhoc)
