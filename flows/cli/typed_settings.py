"""A setting that was typed for a command is used or refused. A config file may hold any key."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from tasks.config.load import Config

# Beside the keys of a data set.
_USED_BY_CI = ("datasets", "headline", "risk", "intervals", "thresholds")
# These add candidates, methods and checks, of which `evi ci` shows none.
_UNUSED_BY_CI = (
    *("validation", "intervals.methods"),
    *("thresholds.c0", "thresholds.ladder", "thresholds.k", "thresholds.amounts"),
)


def require_used_by_run(overrides: Mapping[str, Any]) -> None:
    for key in overrides:
        if key.partition(".")[0] == "schedule":
            raise click.UsageError(
                f"A single run does not use `{key}`. Put it in a config for `evi serve`."
            )


def require_used_by_ci(overrides: Mapping[str, Any]) -> None:
    from tasks.config.dataset.model import Dataset

    require_used_by_run(overrides)
    for key, value in _leaves(overrides):
        if (key, value) == ("release.enabled", False):
            continue  # it releases nothing, as asked
        known = key.partition(".")[0] in (*_USED_BY_CI, *Dataset.model_fields)
        if not known or any(f"{key}.".startswith(f"{unused}.") for unused in _UNUSED_BY_CI):
            advice = ""
            if key.startswith("thresholds."):
                advice = " To choose the threshold, give --k or `thresholds.recommend_amount`."
            raise click.UsageError(f"`evi ci` does not use `{key}`; `evi run` does.{advice}")
        if key == "intervals.levels" and isinstance(value, list) and len(value) > 1:
            raise click.UsageError("`evi ci` shows one level; `evi run` stores several.")


def unused_by_headline(config: "Config") -> list[str]:
    """A warning and no refusal, since the paper's interval beside the headline uses them all."""
    method, stated = config.analysis.options(config.headline).record, config.intervals
    uses = {
        **dict.fromkeys(("rho", "fit"), method.rho is not None),
        "c1": method.perturbs,
        **dict.fromkeys(("draws", "seed"), "monte_carlo" in method.engines),
        "engine": stated.engine in ("auto", *method.engines),
    }
    unused = [
        f"`intervals.{key}`" for key in uses if not uses[key] and key in stated.model_fields_set
    ]
    advice = "Only the paper's interval does, which --method rptb makes the headline."
    return [f"Warning: {method.name} does not use {', '.join(unused)}. {advice}"] if unused else []


def _leaves(settings: Mapping[Any, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in settings.items():
        if isinstance(value, Mapping) and value:
            yield from _leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value
