"""The command for a quick answer."""

from typing import Any

import click

from flows.cli.options import config_request, format_option, hint_at_set, source_options
from flows.cli.printing import prices
from flows.cli.printing.output import say
from flows.cli.printing.results import print_results
from flows.cli.typed_settings import require_used_by_ci


@click.command()
@source_options
@prices.prices_option
@format_option
def ci(source: str, overrides: dict[str, Any], only_prices: bool, style: str, **flags: Any) -> None:
    """A quick answer, with no Prefect and no store.

    The claims are read as by `evi run`, but not validated. Prices are printed if the config or
    --set asks for any.
    """
    from tasks.config.load import resolve_config
    from tasks.quick import quick_answer

    path, settings = config_request(source, flags, overrides)
    config = resolve_config(path, settings)
    require_used_by_ci(overrides)
    with hint_at_set(path):
        answer = quick_answer(config, prices.asked_for(config, only_prices))
    say(*answer.messages)
    print_results(
        answer.index,
        answer.prices,
        style,
        config,
        only_prices=only_prices,
        logged=False,
        programme=answer.programme,
    )
