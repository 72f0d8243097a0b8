"""The folder that a study leaves: tables, plots, and the config that reproduces them."""

import csv
import math
import tempfile
from collections.abc import Callable, Collection, Iterable, Sequence
from contextlib import ExitStack
from dataclasses import asdict, fields
from itertools import cycle, product
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from evicore import METHOD_VERSION
from tasks.config.study import Study, Variant
from tasks.errors import EviError
from tasks.result_set import Record
from tasks.spreadsheet import never_run
from tasks.store.outputs import Outputs, Sign
from tasks.study.summarise import Coverage

_DOTS_AN_INCH = 110
_AS_RUN, _HEADING = "as-run.yaml", "# The study as it was run"
_OUTPUTS = Outputs("study")

_PLOTS = {
    "coverage": "Coverage, with bars of two standard errors",
    "mean_length": "Mean length",
    "median_log_ratio": "Median log(upper/lower)",
}
_AXIS_LABELS = {"n": "n", "k": "k (median)", "c0": "c₀, where k = c₀·n^⅓", "c1": "c₁"}
# Okabe and Ito's colours, which stay apart for colour-blind readers.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^DvPX"
_DASHES = ("-", "--", ":", "-.")
_MOST_COLUMNS = 5
_MOST_TICKS = 9

# A line's `color`, `marker` and `linestyle`.
_Style = dict[str, Any]
KEY_COLUMNS = ("law", "gamma", "n", "method", "threshold", "c1", "fit", "rho")
FAILURE_COLUMNS = (*KEY_COLUMNS, "status", "samples", "commonest_reason", "measure")
FLAG_COLUMNS = (*KEY_COLUMNS, "flag", "share", "measure")
_FIELDS = [field.name for field in fields(Coverage)]
_MEASURES = _FIELDS[_FIELDS.index("level") :]
COVERAGE_COLUMNS = (*KEY_COLUMNS, *_MEASURES)


def check_writable(folder: Path) -> None:
    """Find out before the simulation, not after it."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise EviError(
            f"Cannot write the study's results to {folder}: {error.strerror}. Choose another --out."
        ) from None
    for name, sign in _signs(folder).items():
        _OUTPUTS.check(folder / name, sign)


def write_results(study: Study, cells: Sequence[Coverage], folder: Path) -> None:
    """Every file is written each time, and moved in at the end, so none is from another study."""
    with ExitStack() as stack:
        drafts = {
            name: stack.enter_context(_OUTPUTS.write(folder / name, sign))
            for name, sign in _signs(folder).items()
        }
        for name, columns, rows in (
            ("coverage.csv", COVERAGE_COLUMNS, coverage_rows(cells)),
            ("failures.csv", FAILURE_COLUMNS, failure_rows(cells)),
            ("flags.csv", FLAG_COLUMNS, flag_rows(cells)),
        ):
            with drafts[name].open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, columns, lineterminator="\n")
                writer.writeheader()
                writer.writerows(row | {"law": never_run(row["law"])} for row in rows)
        drafts["tables.md"].write_text(markdown(study, cells), encoding="utf-8")
        drafts[_AS_RUN].write_text(_as_yaml(study), encoding="utf-8")
        for measure in _PLOTS:
            plot(study, cells, measure).savefig(drafts[f"{measure}.png"], dpi=_DOTS_AN_INCH)


def _signs(folder: Path) -> dict[str, Sign]:
    drawn = "Matplotlib" if (folder / _AS_RUN).exists() else None
    return {
        "coverage.csv": COVERAGE_COLUMNS,
        "failures.csv": FAILURE_COLUMNS,
        "flags.csv": FLAG_COLUMNS,
        "tables.md": " samples per cell, seed ",
        _AS_RUN: _HEADING,
        **{f"{measure}.png": drawn for measure in _PLOTS},
    }


def _as_yaml(study: Study) -> str:
    settings = study.model_dump(mode="json", exclude_none=True)
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return f"{_HEADING}, with version {METHOD_VERSION} of the methods.\n{text}"


def plot(study: Study, cells: Sequence[Coverage], measure: str) -> Figure:
    """One of `_PLOTS` against `plot_against`: a panel for each law, and a line for each method."""
    panels: dict[str, dict[tuple[str, str], list[Coverage]]] = {}
    for cell in cells:
        title = cell.subject if study.plot_against == "n" else f"{cell.subject}, n = {cell.n:,}"
        panels.setdefault(title, {}).setdefault(_line_of(study, cell), []).append(cell)
    styles = _styles(list(next(iter(panels.values()))))
    labels = [", ".join(filter(None, line)) for line in styles]

    by_size = study.plot_against != "n" and 1 < len(study.sizes) <= _MOST_COLUMNS
    rows = len(panels) // len(study.sizes) if by_size else math.ceil(len(panels) / _MOST_COLUMNS)
    columns = math.ceil(len(panels) / rows)
    legend_columns = min(len(styles), max(columns, 4 if max(map(len, labels)) < 18 else 2))
    height = 2.2 * rows + 1 + 0.25 * math.ceil(len(styles) / legend_columns)
    figure = Figure(figsize=(max(3.1 * columns, 7), height), layout="constrained")
    grid = figure.subplots(rows, columns, sharey=measure == "coverage" or "row", squeeze=False)
    for axes, (title, lines) in zip(grid.flat, panels.items(), strict=False):
        for line, its_cells in lines.items():
            _draw_line(axes, study, its_cells, measure, styles[line])
        _dress(axes, study, title)
        if measure == "coverage":
            axes.axhline(study.level, color="0.3", linewidth=0.8, zorder=1)
    for unused in grid.flat[len(panels) :]:
        unused.remove()
    for axes in figure.axes[-columns:]:
        axes.set_xlabel(_AXIS_LABELS[study.plot_against])
    if measure != "coverage":
        for axes in grid[:, 0]:
            axes.set_ylim(bottom=0)

    handles = [Line2D([], [], **style) for style in styles.values()]
    figure.legend(handles, labels, loc="outside lower center", ncols=legend_columns, frameon=False)
    heading = f"{study.title}\n{_PLOTS[measure]}. {caption(study)}"
    figure.suptitle(heading, fontsize=10, parse_math=False)
    return figure


def _position(study: Study, cell: Coverage) -> float | None:
    """None where the cell has no place on the axis, such as an automatic k against c0."""
    places = {"n": cell.n, "k": cell.median_k, "c0": cell.variant.c0, "c1": cell.variant.c1}
    return places[study.plot_against]


def _line_of(study: Study, cell: Coverage) -> tuple[str, str]:
    """The method, and the threshold unless the axis shows it or there is only one."""
    variant, against = cell.variant, study.plot_against
    method = describe(variant, [s for s in varied_settings(study) if s != against])
    on_axis = {"c0": variant.c0, "k": variant.c0 or variant.k}.get(against)
    return method, "" if on_axis or len(study.k) + len(study.c0) < 2 else variant.threshold


def _styles(lines: Sequence[tuple[str, str]]) -> dict[tuple[str, str], _Style]:
    """A colour for each method and a dash for each threshold; with one method, colours for all."""
    methods, thresholds = (list(dict.fromkeys(names)) for names in zip(*lines, strict=True))
    looks = [{"color": c, "marker": m} for c, m in zip(_COLOURS, _MARKERS, strict=True)]
    dashes = [{"linestyle": one} for one in _DASHES]
    if 1 < len(methods) <= len(looks) and len(thresholds) <= len(dashes):
        return {(m, t): looks[methods.index(m)] | dashes[thresholds.index(t)] for m, t in lines}
    return dict(zip(lines, cycle(look | dash for dash, look in product(dashes, looks))))


def _draw_line(
    axes: Axes, study: Study, cells: Sequence[Coverage], measure: str, style: _Style
) -> None:
    points = np.array(
        [(_position(study, c), getattr(c, measure), 2 * c.coverage_se) for c in cells], dtype=float
    )
    x, y, error = points[np.argsort(points[:, 0])].T
    y[np.isinf(y)] = np.nan
    if study.plot_against != "k" and np.isnan(x[0]):
        if not np.isnan(y[0]):
            axes.axhline(y[0], color=style["color"], linestyle=style["linestyle"], linewidth=1.2)
        return
    bars = error if measure == "coverage" else None
    axes.errorbar(x, y, bars, markersize=3.5, linewidth=1.2, elinewidth=0.7, **style)


def _dress(axes: Axes, study: Study, title: str) -> None:
    axes.set_title(title, fontsize=9, parse_math=False)
    axes.grid(axis="y", color="0.9")
    axes.set_axisbelow(True)
    axes.spines[["top", "right"]].set_visible(False)
    axes.tick_params(labelsize=8)
    ticks = {"n": study.sizes, "c0": study.c0, "c1": study.c1}.get(study.plot_against, ())
    if study.plot_against == "n":
        axes.set_xscale("log")
    if 0 < len(ticks) <= _MOST_TICKS:
        axes.set_xticks(ticks, [f"{tick:,.10g}" for tick in ticks])
        axes.minorticks_off()


def coverage_rows(cells: Iterable[Coverage]) -> list[Record]:
    return [_key(cell) | {name: getattr(cell, name) for name in _MEASURES} for cell in cells]


def failure_rows(cells: Iterable[Coverage]) -> list[Record]:
    return [_key(cell) | asdict(failure) for cell in cells for failure in cell.failures]


def flag_rows(cells: Iterable[Coverage]) -> list[Record]:
    return [
        _key(cell) | {"flag": flag, "share": share}
        for cell in cells
        for flag, share in cell.flags.items()
    ]


def varied_settings(study: Study) -> list[str]:
    """Those of c1, fit and rho that take more than one value."""
    return [name for name in ("c1", "fit", "rho") if len(getattr(study, name)) > 1]


def brief_columns(study: Study) -> list[str]:
    """The columns that fit a terminal."""
    measures = ["coverage", "coverage_se", "mean_length", "median_log_ratio", "failed"]
    if any(study.measures_of(law) != ("gamma",) for law in study.laws):
        measures = ["coverage", "coverage_se", "median_log_ratio", "mean_score", "failed"]
        return ["law", "measure", "n", "threshold", "method", *varied_settings(study), *measures]
    return ["law", "n", "threshold", "method", *varied_settings(study), *measures]


def describe(variant: Variant, settings: Collection[str]) -> str:
    """The method, with those of `settings` that apply to it."""
    values = {name: value for name, value in asdict(variant).items() if value is not None}
    shown = (f"{name} = {values[name]}".removesuffix(".0") for name in settings if name in values)
    return ", ".join([variant.method, *shown])


def markdown(study: Study, cells: Sequence[Coverage]) -> str:
    """A table for each measure, with the methods side by side."""
    measures: dict[str, Callable[[Coverage], str]] = {
        "Coverage ± standard error": lambda c: f"{c.coverage:.3f} ± {c.coverage_se:.3f}",
        "Mean length": lambda c: _number(c.mean_length),
        "Median length": lambda c: _number(c.median_length),
        "Median log(upper/lower)": lambda c: _number(c.median_log_ratio),
        "Mean score; lower is better": lambda c: _number(c.mean_score),
    }
    if any(cell.failed for cell in cells):
        measures["Samples without an interval"] = lambda c: str(c.failed)
    parts = [f"# {study.title}", f"{caption(study)}. {failure_note(cells)}"]
    for heading, measure in measures.items():
        parts += [f"## {heading}", _side_by_side(study, cells, measure)]
    return "\n\n".join(parts) + "\n"


def caption(study: Study) -> str:
    return f"Nominal {100 * study.level:g}%, {study.samples:,} samples per cell, seed {study.seed}"


def failure_note(cells: Sequence[Coverage]) -> str:
    failed, tried = sum(cell.failed for cell in cells), sum(cell.samples for cell in cells)
    if not failed:
        return "Every method gave an interval on every sample."
    return (
        f"{failed:,} of {tried:,} intervals failed or were refused. They count as misses; "
        "failures.csv has the reasons."
    )


def _key(cell: Coverage) -> Record:
    variant = cell.variant
    rho = str(variant.rho or "default") if variant.fit else None
    values = (cell.law, cell.gamma, cell.n, variant.method, variant.threshold)
    key = dict(zip(KEY_COLUMNS, (*values, variant.c1, variant.fit, rho), strict=True))
    return key | {"measure": cell.measure}


def _side_by_side(
    study: Study, cells: Sequence[Coverage], measure: Callable[[Coverage], str]
) -> str:
    settings = varied_settings(study)
    rows: dict[tuple[str, ...], dict[str, str]] = {}
    for cell in cells:
        key = (cell.subject.replace("|", r"\|"), f"{cell.n:,}", cell.variant.threshold)
        rows.setdefault(key, {})[describe(cell.variant, settings)] = measure(cell)
    columns = list(next(iter(rows.values())))
    lines = [["Law", "n", "Threshold", *columns], ["---", "--:", "---", *["--:"] * len(columns)]]
    lines += [[*key, *(row[column] for column in columns)] for key, row in rows.items()]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _number(value: float | None) -> str:
    return "–" if value is None else f"{value:.3f}"
