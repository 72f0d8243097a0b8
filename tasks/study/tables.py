"""A study's cells as rows for programs, and as Markdown tables for people."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import asdict, fields

from tasks.config.study import Study, Variant
from tasks.result_set import Record
from tasks.study.summarise import Coverage

KEY_COLUMNS = ("law", "gamma", "n", "method", "threshold", "c1", "fit", "rho")
FAILURE_COLUMNS = (*KEY_COLUMNS, "status", "samples", "commonest_reason", "measure")
FLAG_COLUMNS = (*KEY_COLUMNS, "flag", "share", "measure")
_FIELDS = [field.name for field in fields(Coverage)]
_MEASURES = _FIELDS[_FIELDS.index("level") :]
COVERAGE_COLUMNS = (*KEY_COLUMNS, *_MEASURES)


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
