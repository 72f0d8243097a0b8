import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    ("library", "module"),
    [
        (r"prefect\.(server|_|events\.worker|logging\.handlers)", "flows/prefect_internals.py"),
        ("great_expectations", "tasks/validate/engine.py"),
    ],
)
def test_a_librarys_internals_are_imported_in_one_module(library, module):
    importers = [
        str(path.relative_to(ROOT))
        for package in ("evicore", "tasks", "flows")
        for path in (ROOT / package).rglob("*.py")
        if re.search(rf"^\s*(from|import) {library}", path.read_text(), re.MULTILINE)
    ]
    assert importers == [module]
