from itertools import product
from pathlib import Path

import pytest

from tasks.config.load import parse_model
from tasks.config.study import Study
from tasks.study.simulate import blocks, simulate
from tasks.study.summarise import summarise
from tasks.study.targets import read_targets


@pytest.fixture(scope="session")
def make_study():
    def make(**keys):
        defaults = {"laws": "pareto", "sizes": 500, "samples": 30}
        if keys.setdefault("methods", "rptb") != "robust":
            defaults["draws"] = 200
        return parse_model(Study, defaults | keys, Path(), "the test")

    return make


@pytest.fixture(scope="session")
def cells_of():
    def run(study):
        return [
            cell
            for law, n in product(read_targets(study), study.sizes)
            for cell in summarise(study, law, n, [simulate(blocks(law, n, study.samples), study)])
        ]

    return run
