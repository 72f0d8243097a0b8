"""Putting the report together, within its size, and saving it."""

import base64
import hashlib
import logging
import os
import tempfile
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

import jinja2

from evicore.inference.methods import METHODS, censored
from tasks.errors import EviError
from tasks.report import wording
from tasks.report.attention import assess
from tasks.report.details import HISTORY_RUNS, read_details
from tasks.report.encoding import as_table, packed, to_json
from tasks.report.overview import Overview, read_overview
from tasks.report.queries import Record
from tasks.spelling import name_key, require_series
from tasks.store.layout import Store, replace_durably
from tasks.store.snapshot import open_read_only

log = logging.getLogger("evicore")

# What the series' rows and details may take of the file. The rest is far below a megabyte.
DATA_BYTES = 14_000_000
# Up to this many series, all have details. Beyond it, the heaviest tails make up this number.
FEWEST_DETAILED = 500
_SERIES_PER_BLOCK = 20
_POINTS, _POINTS_WHEN_CROWDED = 200, 45

_PAGE = Path(__file__).parent / "page"
_STYLES = ("base", "layout", "tables", "charts", "forest", "narrow", "print")
# The page runs them as one script, in this order.
_SCRIPTS = (
    *(f"shared/{name}" for name in ("text", "table", "chart", "data")),
    *(f"opening/{name}" for name in ("prices", "forest", "concerns", "moves", "listing")),
    *(f"series/{name}" for name in ("prices", "costs", "years", "opinions", "evidence")),
    *(f"series/{name}" for name in ("release", "page")),
    "main",
)
_SERIES_COLUMNS = (
    *("dataset", "series", "reason", "n", "k", "threshold", "method", "concerns", "remarks"),
    *("gamma", "gamma_lower", "gamma_upper", "estimate", "estimate_lower", "estimate_upper"),
    *("price_gamma", "max_loss", "robust", "own", "development", "undeveloped"),
)
_CHANGE_COLUMNS = (
    *("place", "dataset", "series", "change", "outside", "move"),
    *("n_before", "gamma_before", "status_before", "cause"),
)


def build(store: Store, run_id: int | None, asked: Sequence[str]) -> str:
    with open_read_only(store, confidential=True) as warehouse:
        overview = read_overview(warehouse, run_id)
        names = [*(row["series"] for row in overview.series), *overview.unsplit]
        require_series(asked, names, f"in run {overview.run['run_id']}")
        concerns, raised = assess(overview)
        for row, its in zip(overview.series, raised, strict=True):
            row["concerns"] = [i for i in its if not concerns[i].minor]
            row["remarks"] = [i for i in its if concerns[i].minor]
        portfolio = _portfolio_json(overview, [concern._asdict() for concern in concerns])

        places, required = _detail_order(overview, asked)
        points = _POINTS if len(places) <= FEWEST_DETAILED else _POINTS_WHEN_CROWDED
        details = read_details(warehouse, overview, places, points)
        blocks = list(_blocks(details, DATA_BYTES - len(portfolio.encode()), required))

    detailed = {place for block in blocks for place in block["places"]}
    figures = wording.key_figures(overview.series, detailed)
    if len(detailed) < len(overview.series):
        log.warning("%s Ask for others with --series NAME.", wording.coverage_of_details(figures))
    return _render(
        overview=overview,
        method=METHODS[overview.config["headline"]],
        figures=figures,
        portfolio=portfolio,
        details=to_json(blocks),
    )


def check_destination(out: Path) -> None:
    if out.exists() and not (out.is_file() and out.suffix.lower() in (".html", ".htm")):
        raise EviError(f"{out} exists and is not an HTML file. Give --out a name ending in .html.")


def save(html: str, out: Path) -> None:
    try:
        out.parent.mkdir(parents=True, exist_ok=True)
        # A temporary file is readable by its owner only, and the report keeps its permissions.
        handle, name = tempfile.mkstemp(dir=out.parent, prefix=".report-")
        try:
            with os.fdopen(handle, "wb") as draft:
                draft.write(html.encode())
            replace_durably(Path(name), out)
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        raise EviError(f"Cannot write {out}: {error.strerror}. Choose another --out.") from None


def _portfolio_json(overview: Overview, concerns: list[Record]) -> str:
    probabilities = (row["probability"] for row in overview.series if row["probability"])
    return to_json(
        {
            "run": overview.run["run_id"],
            "level": overview.config["intervals"]["levels"][0],
            "probability": next(probabilities, None),
            "budget": overview.config["release"]["budget"],
            "historyRuns": HISTORY_RUNS,
            "forestRows": wording.FOREST_ROWS,
            "methods": {each.name: each.label for each in (*METHODS.values(), censored.RECORD)},
            "whyNoRelease": wording.WHY_NO_RELEASE,
            "concerns": concerns,
            "unsplit": sorted(overview.unsplit),
            "series": as_table(overview.series, _SERIES_COLUMNS),
            "prices": as_table(overview.prices),
            "changes": as_table(overview.changes, _CHANGE_COLUMNS),
        }
    )


def _detail_order(overview: Overview, asked: Sequence[str]) -> tuple[list[int], int]:
    """The places of the series to give details, by priority, and how many must have them."""
    keys, series = {name_key(name) for name in asked}, overview.series
    named = [r for r in series if keys & {name_key(r["series"]), name_key(overview.name_of(r))}]
    heaviest = sorted(series, key=lambda row: (row["gamma"] is None, -(row["gamma"] or 0)))
    flagged = sorted((row for row in heaviest if row["concerns"]), key=lambda r: r["concerns"][0])
    first = dict.fromkeys(row["place"] for row in (*named, *heaviest[: wording.FOREST_ROWS]))
    needed = first | dict.fromkeys(row["place"] for row in flagged)
    places = needed | dict.fromkeys(row["place"] for row in heaviest)
    return list(places)[: max(len(needed), FEWEST_DETAILED)], len(first)


def _blocks(details: Iterator[tuple[int, Record]], room: int, required: int) -> Iterator[Record]:
    while block := dict(islice(details, _SERIES_PER_BLOCK)):
        entry = {"places": list(block), "packed": packed(block)}
        room -= len(to_json(entry)) + 1
        if room < 0 and required <= 0:
            return
        required -= len(block)
        yield entry


def _render(**values: object) -> str:
    def read(name: str) -> str:
        return (_PAGE / name).read_text(encoding="utf-8")

    def digest(text: str) -> str:
        return "sha256-" + base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"digest": digest, **wording.FILTERS}
    return environment.get_template("report.html").render(
        script="\n".join(read(f"scripts/{name}.js") for name in _SCRIPTS),
        style="\n".join(read(f"styles/{name}.css") for name in _STYLES),
        wording=wording,
        **values,
    )
