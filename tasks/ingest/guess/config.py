"""Writes a commented config from a look at a source."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.source import source_keys, yaml_value
from tasks.config.load import overridden, parse_model
from tasks.ingest.guess.columns import Candidates, candidates
from tasks.ingest.guess.trial import Trial, reads, try_keys
from tasks.ingest.labels import listed
from tasks.ingest.rows.ids import id_rank
from tasks.ingest.sources import Contents, read_source, source_parts

_MEANINGS = {
    "amount": "the claim's size",
    "series": "one analysis for each value",
    "date": "the date of loss",
    "id": "the claim's number",
    "censored": "marks the claims capped at a limit",
    "limit": "the policy limit",
    "event": "adds up the claims of one event for a programme",
    "credibility": "small series learn from the others",
    "development": "allows for open and late claims",
    "decimal": "point for 1,234.50, comma for 1.234,50",
    "totals": "strict stops at an unlabelled total; auto sets it aside",
    "ragged_rows": "stop stops at a broken row; mend repairs it if it can",
}
_OPTIONS = """\
# combine: sum                # or latest, if a claim has several rows; needs `id`
# filters:
#   - {column: status, exclude: [declined, withdrawn]}
# date_from: 2015-01-01       # these two and `inflation` need `date`
# date_to: 2024-12-31
# inflation: {rate: 0.03, to: 2025}
# exposure_years: 10          # the time covered, where dates do not tell, and for an export
# floor: 10000                # claims are complete only above this
# rates: {EUR: 1, USD: 0.92}  # for a series in several currencies
# max_rejected: 0.02          # stop if a larger share of rows cannot be read"""
_RELEASE = """\
# risk:  # the prices to compute
#   layers: [{attachment: 100_000, limit: 400_000}]
#   return_periods: [200]
# Each run keeps a private release of every series ready for `evi export`. Only an export
# spends privacy budget.
release:
  enabled: true    # false if you send nothing
  epsilon: 1       # the cost of one draw; one draw at 4 prices better than four at 1
  budget: 4        # the most that one claim may ever cost
  refresh: yearly  # or never, monthly, quarterly"""


def guess_config(
    source: str | Path,
    given: Mapping[str, Any],
    store: Path,
    say: Callable[[str], None] = lambda _: None,
) -> str:
    """The config, with the data set's keys that were `given`.

    What the source leaves ambiguous is not guessed: a comment asks for it. That, and each close
    choice, is also passed to `say`.
    """
    written = overridden(source_keys(str(source)), given)
    dataset = parse_model(Dataset, {"amount": "#1"} | written, Path.cwd(), "the options")
    keys = {key: value for key, value in dataset if key in written.keys() - {"url", "path", "s3"}}
    part, names = source_parts(dataset)
    if names:
        keys[part] = names[0]
    place = {key: getattr(dataset, key) for key in ("name", "path", "url", "s3")}
    place = {key: value for key, value in place.items() if value}
    if dataset.url and "name" not in written:
        del place["name"]  # which is the table's
    dataset = Dataset(**place | {"amount": ["#1"]} | keys)

    def look(contents: Contents) -> list[str]:
        found = candidates(contents.tables(dataset)[0])
        choices = found.columns | {part: names}
        chosen: dict[str, Any] = {
            key: choices[key][0] for key in ("amount", "series", "censored") if choices[key]
        }
        if "limit" in keys:
            chosen.pop("censored", None)
        optional: dict[str, Any] = {key: choices[key][0] for key in ("date", "id") if choices[key]}
        if id_rank(optional.get("id", "")) is None:
            optional.pop("id", None)
        optional = {key: name for key, name in optional.items() if key not in keys}
        development = None if keys.keys() & {"combine", "development"} else _development(found)
        if development and "valuation" in development:
            history = optional | {"development": development}
            plain = reads(contents, place | chosen | keys)
            # With rows that repeat, a history that does not read is to be settled.
            if (plain and plain.repeats) or reads(contents, place | chosen | history | keys):
                chosen, optional = chosen | history, {}
        elif development:
            optional["development"] = development
        trial = try_keys(contents, place | chosen | keys, optional)
        if trial.largest is not None:
            amount = (chosen | written)["amount"]
            say(f"The amount is {amount!r}, and the largest claim is {trial.largest:,.15g}.")
        shown = chosen | trial.columns | keys | {k: v for k, v in written.items() if k in keys}
        for key in sorted(found.doubts.keys() & shown.keys() - keys.keys()):
            say(f"Check `{key}`: {shown[key]!r} was chosen, but {found.doubts[key]}.")
        if trial.trouble:
            say(f"To settle before running: {trial.trouble}")
        return [*_lines(shown, choices, trial), *_offers(shown, found)]

    lines = [*dataset.config_lines(), *read_source(dataset, look), *_OPTIONS.splitlines()]
    return "\n".join(
        [
            "# Guessed by `evi init`. Check the columns, then: evi run THIS_FILE.yaml",
            f"store: {yaml_value(str(store))}  # the results, and the ledger of the privacy budget",
            "datasets:",
            f"  - name: {yaml_value(dataset.name)}",
            *(f"    {line}" for line in lines),
            _RELEASE,
            "",
        ]
    )


def _development(found: Candidates) -> dict[str, Any]:
    keys = {"valuation": next(iter(found.columns["valuation"]), None), "open": found.open}
    return {key: value for key, value in keys.items() if value}


def _offers(chosen: Mapping[str, Any], found: Candidates) -> Iterator[str]:
    """The keys that this source calls for."""
    if (chosen.get("series") or found.columns["groups"]) and "credibility" not in chosen:
        yield "# " + _line("credibility", True)
    if (development := _development(found)) and "development" not in chosen:
        yield "# With a `date` on every claim, and for a history its `id`:"
        yield "# " + _line("development", development)


def _lines(
    chosen: Mapping[str, Any], choices: Mapping[str, Sequence[str]], trial: Trial
) -> Iterator[str]:
    offered = {**choices, "series": [*dict.fromkeys([*choices["series"], *choices["groups"]])]}
    if "censored" in chosen:
        offered["limit"] = []
    columns = ("amount", "series", "date", "id", "event", "censored", "limit", "development")
    for key in (*(key for key in chosen if key not in (*columns, "name")), *columns):
        others = [name for name in offered.get(key, ()) if name != chosen.get(key)]
        if key in chosen:
            yield _line(key, chosen[key], others)
        elif others:
            yield "# " + _line(key, others[0], others[1:])
    if trial.trouble:
        yield _comment(f"TO SETTLE BEFORE RUNNING: {trial.trouble}")
    yield from (_comment(f"NOTE: {note}") for note in trial.notes)
    if trial.stated:
        yield "# How the source is read. With these stated, no row decides how another is read."
        yield from (_line(key, value) for key, value in trial.stated.items())


def _line(key: str, value: Any, others: Sequence[str] = ()) -> str:
    remarks = [_MEANINGS.get(key), others and f"or {listed(map(yaml_value, others), 6)}"]
    comment = "; ".join(str(remark) for remark in remarks if remark)
    value = int(value) if key == "header_row" else value
    return f"{key}: {yaml_value(value)}" + (f"  # {comment}" if comment else "")


def _comment(text: str) -> str:
    return "# " + "".join(c if c.isprintable() else " " for c in text)
