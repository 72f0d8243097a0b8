import shutil
from pathlib import Path

import pytest

from evicore.laws import PANEL
from tasks import demo
from tasks.config.load import load_model, parse_model
from tasks.config.study import Study
from tasks.errors import ConfigError
from tasks.store.layout import Store
from tasks.study.targets import read_targets

CONFIGS = Path(__file__).parents[3] / "configs"


@pytest.mark.parametrize("path", sorted(CONFIGS.glob("study_*.yaml")), ids=lambda path: path.stem)
def test_every_shipped_study_runs_without_a_failure(path, cells_of, tmp_path):
    demo.write_claims(Store(tmp_path / "evi-store"))
    copy = shutil.copytree(CONFIGS, tmp_path / "configs") / path.name
    study = load_model(Study, copy, {"samples": 2})
    cells = cells_of(study)
    assert len(cells) == len(read_targets(study)) * len(study.sizes) * len(study.variants())
    assert not any(cell.failed for cell in cells)


def test_the_panel_config_holds_the_panel_and_the_hard_case():
    *panel, hard = load_model(Study, CONFIGS / "study_panel.yaml").laws
    assert [law.label for law in panel] == [law.label for law in PANEL]
    assert hard.family == "log_gamma"


def test_a_setting_multiplies_only_the_methods_that_use_it(make_study):
    study = make_study(methods=["an", "ptb", "rptb"], c1=[2, 3], fit=["linear", "ml"])
    assert sorted(v.method for v in study.variants()) == ["an"] + ["ptb"] * 2 + ["rptb"] * 4


@pytest.mark.parametrize(
    ("keys", "expected"),
    [({}, [None]), ({"c0": 3}, [30]), ({"k": ["auto", 7], "c0": [1, 1.5]}, [None, 7, 10, 15])],
)
def test_thresholds_at_n_1000(make_study, keys, expected):
    assert [variant.k_at(1000) for variant in make_study(**keys).variants()] == expected


@pytest.mark.parametrize(
    "option", [{"c1": [2]}, {"rho": -1}, {"fit": "ml"}, {"engine": "monte_carlo"}, {"draws": 500}]
)
def test_an_option_of_the_paper_needs_one_of_its_methods(option):
    def study(**keys):
        return parse_model(Study, {"laws": "pareto", "sizes": 500} | option | keys, Path(), "it")

    for methods in ({}, {"methods": ["gpd", "robust"]}):
        with pytest.raises(ConfigError, match=f"{next(iter(option))} is an option.*Add `rptb`"):
            study(**methods)
    assert [v.method for v in study(methods=["robust", "rptb"]).variants()] == ["robust", "rptb"]


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"sample": 5}, "sample: unknown key. Did you mean 'samples'"),
        ({"laws": ["paretto"]}, r"laws\[0\].*Did you mean 'pareto'"),
        ({"laws": [{"family": "burr", "roh": -1}]}, r"laws\[0\].*no parameter 'roh'"),
        ({"laws": [{"family": "burr", "rho": 1}]}, "rho of burr must lie between"),
        ({"laws": [{"family": "burr", "rho": "low"}]}, r"laws\[0\].rho: should be a valid number"),
        ({"laws": ["pareto", {"family": "pareto", "gamma": 0.5}]}, "2 are called 'Pareto"),
        ({"laws": []}, "laws"),
        ({"methods": ["rtpb"]}, r"methods\[0\].*Did you mean"),
        ({"methods": "boot", "engine": "analytic"}, "boot has no analytic engine"),
        ({"rho": 0.5}, "rho must be"),
        ({"rho": 0}, "rho must be"),
        ({"level": 95}, "level"),
        ({"samples": 0}, "samples"),
        ({"samples": 10**8}, "kept in memory"),
        ({"sizes": 10**10}, "sizes"),
        ({"plot_against": "c0"}, "no c0 to plot against"),
    ],
)
def test_a_wrong_config_names_its_fault(make_study, keys, message):
    with pytest.raises(ConfigError, match=message):
        make_study(**keys)
