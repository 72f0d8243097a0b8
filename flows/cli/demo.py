"""The command that runs everything on generated claims."""

from pathlib import Path

import click

from flows.cli.options import format_option, store_at, store_option
from flows.cli.printing.output import say
from flows.cli.printing.results import prices_of, print_results, results_of
from flows.cli.run import run_flow
from tasks.result_set import ResultSet

_PRINTED = ["return_level", "layer_per_claim", "layer_per_year"]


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
    run_id = run_flow(None, target, settings)
    rows = results_of(target, run_id)
    truth = {line.name: line.gamma for line in portfolio.LINES}
    values = [(*row, truth[row[rows.columns.index("series")]]) for row in rows.values]
    index = ResultSet([*rows.columns, "true_gamma"], values)
    priced, book = prices_of(target, run_id, _PRINTED if style == "table" else [])
    print_results(index, priced, style, None, only_prices=False, logged=True, programme=book)
    for row in rows.records():
        if row["status"] == "ok" and row["robust_gamma"] is None:
            say(
                f"{row['series']} has only {row['n']} claims. Its interval comes from "
                "`credibility`, which lets it learn from the other lines."
            )
    where = f' --store "{store}"' if store else ""
    say(f"\nReport: {write_report(target, target.report)}")
    say(f'Next: evi sql "SELECT * FROM latest_risk_measures"{where}')
