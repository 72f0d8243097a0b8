"""Writes a commented config: guessed from a look at a source, and then tried on it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from tasks.config.dataset.model import Dataset
from tasks.config.dataset.source import source_keys, yaml_value
from tasks.config.load import overridden, parse_model
from tasks.errors import InputError
from tasks.ingest.claims import Claims
from tasks.ingest.guess.columns import Candidates, candidates
from tasks.ingest.labels import listed
from tasks.ingest.read import claims_in
from tasks.ingest.rows.ids import id_rank
from tasks.ingest.sources.reading import Contents, read_source, source_parts

# The keys that are set if a column suits them, and those that must also read well.
_NEEDED, _TRIED = ("amount", "series", "censored"), ("date", "id")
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
_HEAD = """\
# Guessed by `evi init`. Check the columns, then: evi run THIS_FILE.yaml
store: {store}  # the results, and the ledger of the privacy budget
datasets:
  - name: {name}"""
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

# The values under which no row decides how another is read.
_ROW_BY_ROW = {"totals": "strict", "ragged_rows": "stop"}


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
        first = {key: some[0] for key, some in found.columns.items() if some}
        if "limit" in keys:
            first.pop("censored", None)
        if id_rank(first.get("id", "")) is None:
            first.pop("id", None)
        chosen: dict[str, Any] = {key: first[key] for key in first if key in _NEEDED}
        optional: dict[str, Any] = {key: first[key] for key in _TRIED if key in first.keys() - keys}
        development = None if keys.keys() & {"combine", "development"} else found.development
        if development and "valuation" in development:
            history = optional | {"development": development}
            plain = _reads(contents, place | chosen | keys)
            # With rows that repeat, a history that does not read is to be settled.
            if (plain and plain.repeats) or _reads(contents, place | chosen | history | keys):
                chosen, optional = chosen | history, {}
        elif development:
            optional["development"] = development
        trouble = ""
        try:
            claims, sound = _with_optional(contents, place | chosen | keys, optional)
        except InputError as error:
            trouble, remarks = str(error), [_comment(f"TO SETTLE BEFORE RUNNING: {error}")]
        else:
            chosen |= sound
            remarks = list(_remarks(contents, place | chosen | keys, claims))
            amount, largest = (chosen | written)["amount"], claims.frame["amount"].to_numpy().max()
            say(f"The amount is {amount!r}, and the largest claim is {largest:,.15g}.")
        shown = chosen | keys | {key: value for key, value in written.items() if key in keys}
        for key in sorted(found.doubts.keys() & shown.keys() - keys.keys()):
            say(f"Check `{key}`: {shown[key]!r} was chosen, but {found.doubts[key]}.")
        if trouble:
            say(f"To settle before running: {trouble}")
        return [*_lines(shown, choices), *remarks, *_offers(shown, found)]

    lines = [*dataset.config_lines(), *read_source(dataset, look), *_OPTIONS.splitlines()]
    head = _HEAD.format(store=yaml_value(str(store)), name=yaml_value(dataset.name))
    return "\n".join([head, *(f"    {line}" for line in lines), _RELEASE, ""])


def _offers(chosen: Mapping[str, Any], found: Candidates) -> Iterator[str]:
    """The keys that this source calls for."""
    if (chosen.get("series") or found.columns["groups"]) and "credibility" not in chosen:
        yield "# " + _line("credibility", True)
    if found.development and "development" not in chosen:
        yield "# With a `date` on every claim, and for a history its `id`:"
        yield "# " + _line("development", found.development)


def _lines(chosen: Mapping[str, Any], choices: Mapping[str, Sequence[str]]) -> Iterator[str]:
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


def _line(key: str, value: Any, others: Sequence[str] = ()) -> str:
    remarks = [_MEANINGS.get(key), others and f"or {listed(map(yaml_value, others), 6)}"]
    comment = "; ".join(str(remark) for remark in remarks if remark)
    value = int(value) if key == "header_row" else value
    return f"{key}: {yaml_value(value)}" + (f"  # {comment}" if comment else "")


def _comment(text: str) -> str:
    return "# " + "".join(c if c.isprintable() else " " for c in text)


def _with_optional(
    contents: Contents, keys: Mapping[str, Any], optional: Mapping[str, Any]
) -> tuple[Claims, dict[str, Any]]:
    """The claims, and those of the `optional` keys that the source bears out."""
    claims, sound = claims_in(contents, Dataset(**keys)), dict[str, Any]()
    for key, name in optional.items():
        fuller = _reads(contents, {**keys, **sound, key: name})
        if fuller and _is_sound(fuller, claims, Dataset(**keys), key):
            claims, sound[key] = fuller, name
    return claims, sound


def _remarks(contents: Contents, keys: Mapping[str, Any], claims: Claims) -> Iterator[str]:
    """What a run would warn of, and the keys that state what the reader would otherwise infer."""

    def reads_alike(readings: Mapping[str, str]) -> bool:
        again = _reads(contents, {**keys, **readings})
        return again is not None and again.frame.hash_rows().sum() == claims.frame.hash_rows().sum()

    yield from (_comment(f"NOTE: {note}") for note in claims.notes)
    wanted = (claims.inferred | _ROW_BY_ROW).items()
    stated = {key: value for key, value in wanted if key not in {**keys, **claims.settled_by_few}}
    if not reads_alike(stated):
        stated = {key: value for key, value in stated.items() if reads_alike({key: value})}
    if stated:
        yield "# How the source is read. With these stated, no row decides how another is read."
        yield from (_line(key, value) for key, value in stated.items())


def _reads(contents: Contents, keys: Mapping[str, Any]) -> Claims | None:
    """The claims under those keys, or None if a run would stop."""
    try:
        return claims_in(contents, Dataset(**keys))
    except (InputError, ValidationError):
        return None


def _is_sound(claims: Claims, without: Claims, dataset: Dataset, key: str) -> bool:
    if key == "id":
        ids = claims.frame.select("series", "claim_id")
        return not ids["claim_id"].has_nulls() and ids.n_unique() == len(ids)
    if key == "development":
        return claims.counts == without.counts
    dates, rules = claims.frame["date"], dataset.validation
    # Stating a format would silence the note on numbers that may count days from 1960.
    is_open = claims.inferred.get("date_format") == "excel" and (dates.dt.year() < 1970).all()
    is_read = claims.counts == without.counts and 2 * dates.count() > len(dates)
    return is_read and not is_open and dates.is_between(rules.earliest_date, rules.last_date).all()
