"""Options that several commands share.

A setting that was typed for a command is used or refused. A config file may hold any key.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

import click

from tasks.errors import InputError

if TYPE_CHECKING:
    from tasks.config.load import Config
    from tasks.store.layout import Store

Command = TypeVar("Command", bound=Callable[..., Any])

FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)
_AMOUNT = re.compile(r"(?:\d+|\d{1,3}(?:[,_]\d{3})+)(?:\.\d{1,2})?(?:[eE]\+?\d+)?")
# Beside the keys of a data set.
_USED_BY_CI = ("datasets", "headline", "risk", "intervals", "thresholds")
# These add candidates, methods and checks, of which `evi ci` shows none.
_UNUSED_BY_CI = (
    *("validation", "intervals.methods"),
    *("thresholds.c0", "thresholds.ladder", "thresholds.k", "thresholds.amounts"),
)


class _MethodOption(click.Option):
    """Lists the methods only when its help is printed: importing them takes a second."""

    def get_help_record(self, ctx: click.Context) -> tuple[str, str] | None:
        from evicore.inference.methods import METHODS

        self.help = f"The headline's method: one of {', '.join(METHODS)}.  [default: robust]"
        return super().get_help_record(ctx)


def _parse_settings(_context: object, _option: object, given: Sequence[str]) -> dict[str, Any]:
    settings = {}
    for setting in given:
        from tasks.config.yaml_text import parse_yaml

        key, equals, value = setting.partition("=")
        if not key or not equals:
            raise click.BadParameter("write KEY=VALUE, such as intervals.seed=1")
        # A lone sign, as in delimiter=| or decimal=, means itself, whatever it would in YAML.
        is_sign = len(value) == 1 and not value.isalnum()
        settings[key.strip()] = value if is_sign else parse_yaml(value, f"--set {key}")
    return settings


def _together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def decorate(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return decorate


store_option = click.option(
    "--store", type=FOLDER, metavar="DIR", help="The store's folder.  [default: ./evi-store]"
)
format_option = click.option(
    "--format",
    "style",
    type=click.Choice(["table", "csv", "json"]),
    default="table",
    help="How to print the rows.",
)
set_option = click.option(
    "--set",
    "overrides",
    multiple=True,
    metavar="KEY=VALUE",
    callback=_parse_settings,
    help="Set any config key, such as decimal=comma or intervals.seed=1. Repeatable.",
)

# Each stands for the config key beside it.
_KEYS = {
    "dataset": "name",
    "k": "thresholds.recommend_k",
    "method": "headline",
    "level": "intervals.levels",
    **{
        key: f"intervals.{key}" for key in ("engine", "draws", "seed", "c1", "rho", "fit", "gamma0")
    },
}
_PAPER = "For the paper's interval:"
part_options = _together(
    click.option("--sheet", metavar="NAME", help="The sheet of a workbook."),
    click.option("--table", metavar="NAME", help="The table of a database."),
    click.option("--query", metavar="SQL", help="One SELECT on a database."),
)
# SOURCE, and the flags that stand for config keys.
source_options = _together(
    click.argument(
        "source",
        help="A YAML config; or, with --amount, a file, folder, pattern, s3:// or SQL address.",
    ),
    click.option(
        "--amount",
        multiple=True,
        metavar="COL",
        help="The column of amounts. Repeat it if each series has its own column.",
    ),
    click.option(
        "--series",
        multiple=True,
        metavar="COL",
        help="A column that names each claim's series. Repeatable.",
    ),
    click.option("--date", metavar="COL", help="The column of loss dates."),
    click.option("--id", metavar="COL", help="The column of claim ids."),
    click.option(
        "--limit", metavar="COL|X", help="The column of policy limits, or one limit for all claims."
    ),
    click.option(
        "--censored", metavar="COL", help="The column that marks the claims capped at a limit."
    ),
    part_options,
    click.option("--dataset", metavar="NAME", help="The data set's name.  [default: the file's]"),
    click.option("--k", type=int, help="Use the k largest claims.  [default: automatic]"),
    click.option("--method", metavar="M", cls=_MethodOption),
    click.option("--level", type=float, help="The confidence level.  [default: 0.95]"),
    click.option("--engine", metavar="E", help=f"{_PAPER} auto, analytic or monte_carlo."),
    click.option("--draws", type=int, help=f"{_PAPER} Monte Carlo draws.  [default: 2000]"),
    click.option("--seed", type=int, help=f"{_PAPER} the seed of those draws.  [default: 0]"),
    click.option("--c1", type=float, help=f"{_PAPER} perturb at c1 × k^-0.51.  [default: 2.5]"),
    click.option("--rho", metavar="RHO", help=f"{_PAPER} a negative ρ, or estimate."),
    click.option("--fit", metavar="F", help=f"{_PAPER} the RGPD fit, linear or ml."),
    click.option(
        "--gamma0",
        type=float,
        help="The γ to test against: below 1 the mean is finite, below 0.5 the variance.",
    ),
    set_option,
)


def config_request(
    source: str | Path, flags: Mapping[str, Any], overrides: Mapping[str, Any]
) -> tuple[Path | None, dict[str, Any]]:
    """The config file, if SOURCE is one, and the keys to set on top of it."""
    from tasks.config.dataset.source import source_keys, without_secrets

    given: dict[str, Any] = {
        _KEYS.get(flag, flag): list(value) if isinstance(value, tuple) else value
        for flag, value in flags.items()
        if value not in (None, ())
    }
    with suppress(KeyError, ValueError):  # a word is for the config's model to judge
        given["intervals.rho"] = float(given["intervals.rho"])
    if _AMOUNT.fullmatch(given.get("limit", "")):
        given["limit"] = float(re.sub("[,_]", "", given["limit"]))
    for flag in flags:
        key = _KEYS.get(flag, flag)
        if key in given and key in overrides:
            from tasks.config.base import as_list

            if as_list(given[key]) != as_list(overrides[key]):
                raise click.UsageError(f"--{flag} and --set {key} give different values. Keep one.")
    given |= overrides
    text = str(source)
    if "://" not in text and Path(text).suffix.lower() in (".yaml", ".yml"):
        return Path(text).absolute(), given
    if "amount" not in given:
        from tasks.series import synthetic

        if synthetic.is_export(text):
            raise click.UsageError(synthetic.NOTE)
        raise click.UsageError(
            "Name the column of amounts with --amount. "
            f"`evi init {without_secrets(text)}` suggests one."
        )
    return None, {"datasets": [source_keys(text)], **given}


@contextmanager
def hint_at_set(config: Path | None) -> Iterator[None]:
    """The reader's remedies name config keys, and without a config there is nowhere to put them."""
    try:
        yield
    except InputError as error:
        if config is None and "`" in str(error):
            hint = "Pass a key as --set KEY=VALUE, or start a config with `evi init FILE`."
            error.detail = f"{error.detail}\n{hint}".lstrip("\n")
        raise


def store_at(folder: Path | None, config: Path | None = None) -> "Store":
    """--store, or else the config's."""
    from tasks.store.layout import choose_store

    if config is None:
        return choose_store(folder)
    from tasks.config.load import resolve_config

    return choose_store(folder, resolve_config(config))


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
