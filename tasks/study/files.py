"""The folder that a study leaves: tables, plots, and the config that reproduces them."""

import csv
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import yaml

from evicore import METHOD_VERSION
from tasks.config.study import Study
from tasks.errors import EviError
from tasks.spreadsheet import never_run
from tasks.study import plots, tables
from tasks.study.summarise import Coverage

_DOTS_AN_INCH = 110


def check_writable(folder: Path) -> None:
    """Find out before the simulation, not after it."""
    with _writing_to(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()


def write_results(study: Study, cells: Sequence[Coverage], folder: Path) -> None:
    """Every file is written each time, and moved in at the end, so none is from another study."""
    with _writing_to(folder), tempfile.TemporaryDirectory(prefix=".evi-", dir=folder) as scratch:
        draft = Path(scratch)
        for name, columns, rows in (
            ("coverage.csv", tables.COVERAGE_COLUMNS, tables.coverage_rows(study, cells)),
            ("failures.csv", tables.FAILURE_COLUMNS, tables.failure_rows(cells)),
            ("flags.csv", tables.FLAG_COLUMNS, tables.flag_rows(cells)),
        ):
            with (draft / name).open("w", encoding="utf-8", newline="") as file:
                writer = csv.DictWriter(file, columns, lineterminator="\n")
                writer.writeheader()
                writer.writerows(row | {"law": never_run(row["law"])} for row in rows)
        (draft / "tables.md").write_text(tables.markdown(study, cells), encoding="utf-8")
        (draft / "as-run.yaml").write_text(_as_yaml(study), encoding="utf-8")
        for measure in plots.MEASURES:
            plots.plot(study, cells, measure).savefig(draft / f"{measure}.png", dpi=_DOTS_AN_INCH)
        for path in list(draft.iterdir()):
            path.replace(folder / path.name)


def _as_yaml(study: Study) -> str:
    settings = study.model_dump(mode="json", exclude_none=True)
    text = yaml.safe_dump(settings, sort_keys=False, allow_unicode=True, default_flow_style=None)
    return f"# The study as it was run, with version {METHOD_VERSION} of the methods.\n{text}"


@contextmanager
def _writing_to(folder: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise EviError(
            f"Cannot write the study's results to {folder}: {error.strerror}. Choose another --out."
        ) from None
