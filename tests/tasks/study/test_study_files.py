import csv

import pytest
from matplotlib.image import imread

from tasks.config.load import load_model
from tasks.config.study import Study
from tasks.errors import EviError
from tasks.study.files import check_writable, plot, write_results


def read_csv(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


def test_the_folder_shows_failures_and_reproduces_the_study(make_study, cells_of, tmp_path):
    law = {"family": "burr", "rho": -2, "name": r"Cost in $\x$ | mine"}
    study = make_study(laws=law, methods=["ptb", "an"], k=[3, 600], plot_against="k")
    cells = cells_of(study)
    write_results(study, cells, tmp_path)

    rows = read_csv(tmp_path / "coverage.csv")
    assert [float(row["coverage"]) for row in rows] == [cell.coverage for cell in cells]
    assert [row["failed"] for row in rows] == ["0", "0", "30", "30"]
    assert [row["median_log_ratio"] for row in rows[1:]] == ["inf", "", ""]
    failures = read_csv(tmp_path / "failures.csv")
    assert [(row["threshold"], row["samples"]) for row in failures] == [("k = 600", "30")] * 2
    flags = {(row["flag"], row["share"]) for row in read_csv(tmp_path / "flags.csv")}
    assert ("few_exceedances", "1.0") in flags
    tables = (tmp_path / "tables.md").read_text(encoding="utf-8")
    assert "60 of 120 intervals failed" in tables
    assert r"\| mine | 500 | k = 600 | 30 | 30 |" in tables
    assert imread(tmp_path / "coverage.png").std() > 0
    assert cells_of(load_model(Study, tmp_path / "as-run.yaml")) == cells

    clean = make_study(methods="an")
    write_results(clean, cells_of(clean), tmp_path)
    assert read_csv(tmp_path / "failures.csv") == []
    assert len(list(tmp_path.iterdir())) == 8


def test_an_unusable_folder_is_a_clear_error(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(EviError, match="Choose another --out"):
        check_writable(tmp_path / "file" / "study")


def test_lines_run_through_the_cells_in_order(make_study, cells_of):
    study = make_study(methods=["ptb", "an"], sizes=[200, 500], c0=[3, 1], plot_against="c0")
    cells = cells_of(study)
    figure = plot(study, cells, "mean_length")
    length = {(c.n, c.variant.method, c.variant.c0): c.mean_length for c in cells}
    for axes, n in zip(figure.axes, study.sizes, strict=True):
        assert axes.get_title().endswith(f"n = {n}")
        for line, method in zip(axes.lines, study.methods, strict=True):
            assert line.get_xydata().tolist() == [[c0, length[n, method, c0]] for c0 in (1, 3)]
    assert [text.get_text() for text in figure.legends[0].texts] == ["ptb", "an"]


@pytest.mark.parametrize(
    ("against", "legend"),
    [
        ("c0", ["ptb, c1 = 2, auto", "an, auto", "ptb, c1 = 3, auto", "ptb, c1 = 2", "an"]),
        ("c1", ["ptb, auto", "an, auto", "ptb, c0 = 2", "an, c0 = 2"]),
    ],
)
def test_a_variant_with_no_place_on_the_axis_is_a_level_line(make_study, cells_of, against, legend):
    study = make_study(methods=["ptb", "an"], k="auto", c0=2, c1=[2, 3], plot_against=against)
    cells = cells_of(study)
    figure = plot(study, cells, "mean_length")
    assert [text.get_text() for text in figure.legends[0].texts][: len(legend)] == legend
    assert list(figure.axes[0].lines[1].get_ydata()) == [cells[1].mean_length] * 2
