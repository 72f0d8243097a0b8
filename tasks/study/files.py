"""The folder that a study leaves: tables, plots, and the config that reproduces them."""

import csv
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

import yaml

from evicore import METHOD_VERSION
from tasks.config.study import Study
from tasks.errors import EviError
from tasks.spreadsheet import never_run
from tasks.store.outputs import Outputs, Sign
from tasks.study import plots, tables
from tasks.study.summarise import Coverage

_DOTS_AN_INCH = 110
_AS_RUN, _HEADING = "as-run.yaml", "# The study as it was run"
_OUTPUTS = Outputs("study")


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
            ("coverage.csv", tables.COVERAGE_COLUMNS, tables.coverage_rows(cells)),
            ("failures.csv", tables.FAILURE_COLUMNS, tables.failure_rows(cells)),
            ("flags.csv", tables.FLAG_COLUMNS, tables.flag_rows(cells)),
        ):
            with drafts[name].open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, columns, lineterminator="\n")
                writer.writeheader()
                writer.writerows(row | {"law": never_run(row["law"])} for row in rows)
        drafts["tables.md"].write_text(tables.markdown(study, cells), encoding="utf-8")
        drafts[_AS_RUN].write_text(_as_yaml(study), encoding="utf-8")
        for measure in plots.MEASURES:
            plots.plot(study, cells, measure).savefig(drafts[f"{measure}.png"], dpi=_DOTS_AN_INCH)


def _signs(folder: Path) -> dict[str, Sign]:
    drawn = "Matplotlib" if (folder / _AS_RUN).exists() else None
    return {
        "coverage.csv": tables.COVERAGE_COLUMNS,
        "failures.csv": tables.FAILURE_COLUMNS,
        "flags.csv": tables.FLAG_COLUMNS,
        "tables.md": " samples per cell, seed ",
        _AS_RUN: _HEADING,
        **{f"{measure}.png": drawn for measure in plots.MEASURES},
    }


def _as_yaml(study: Study) -> str:
    settings = study.model_dump(mode="json", exclude_none=True)
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return f"{_HEADING}, with version {METHOD_VERSION} of the methods.\n{text}"
