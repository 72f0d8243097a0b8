import csv

import numpy as np
import polars as pl
import pytest

from tasks.config.release import ReleaseSettings
from tasks.errors import EviError
from tasks.release.draw import draw_releases
from tasks.release.export import EXCEEDANCE_COLUMNS, RELEASE_COLUMNS, write_export
from tasks.series.model import Series


def views(*names):
    """Rows as the store's views give them, with a column that must not get out."""
    settings = ReleaseSettings(calibration="public", threshold=10, gamma=0.5, k=3, epsilon=0.5)
    drawn = draw_releases([Series("fire", name, np.array([25.0])) for name in names], settings)
    releases = drawn.releases.with_row_index("release_id").with_columns(
        period=pl.lit("2026"), total_epsilon=2.0, hill=0.123456
    )
    values = drawn.exceedances.join(releases, on=["dataset", "series"])
    return releases, values.with_columns(amount=10 + pl.col("exceedance")).reverse()


def cells(path, column):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [row[column] for row in csv.DictReader(file)]


@pytest.mark.parametrize(("kind", "read"), [("csv", pl.read_csv), ("parquet", pl.read_parquet)])
def test_only_the_chosen_releases_and_shareable_columns_are_written(tmp_path, kind, read):
    releases, values = views("motor", "marine")
    paths = write_export(releases.head(1), values, tmp_path / "out", kind)
    assert sorted(paths) == sorted((tmp_path / "out").iterdir())
    assert len(paths) == 3
    written, written_values = read(paths[0]), read(paths[1])
    assert tuple(written.columns) == RELEASE_COLUMNS
    assert tuple(written_values.columns) == EXCEEDANCE_COLUMNS
    assert "hill" not in written.columns + written_values.columns
    assert written_values["amount"].to_list() == sorted(values.filter(series="motor")["amount"])


def test_the_statement_fits_the_releases(tmp_path):
    releases, values = views("motor")

    def statement(calibration):
        rows = releases.with_columns(calibration=pl.lit(calibration))
        return " ".join(write_export(rows, values, tmp_path, "csv")[-1].read_text().split())

    private = statement("private")
    assert "epsilon at most 0.5." in private and "factor of at most 1.65." in private
    assert "at most 2, a factor of 7.39." in private
    assert "NOT EVERY CLAIM" not in private and "NOT EVERY CLAIM" in statement("holdout")
    assert "understates how many claims" in statement("holdout")
    assert "did not come from these claims" in statement("public")


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    run = ["=1+1", "+A1", "-x", "@SUM(A1)", " =A1", "\tx", "＝A1", "'quoted"]
    altered = ["007", "1E5", "1.10", "2024-03", "1/2", "TRUE", "MAR1", "1-Jan", "1234567890123456"]
    left = ["1972", "motor", "Tromsø", 'a,"b"\nc', "a=b", "marine 2", "1972 / fire"]
    releases, values = views(*run, *altered, *left)
    expected = [f"'{name}" for name in run + altered] + left
    paths = write_export(releases, values, tmp_path, "csv")
    assert cells(paths[0], "series") == cells(paths[1], "series")[::3] == expected
    assert paths[0].read_bytes().startswith(b"\xef\xbb\xbf")
    parquet = write_export(releases, values, tmp_path, "parquet")[0]
    assert pl.read_parquet(parquet)["series"].to_list() == run + altered + left


def test_failures_are_explained(tmp_path):
    releases, values = views("motor")
    with pytest.raises(EviError, match="no release to export"):
        write_export(releases.clear(), values, tmp_path, "csv")
    (tmp_path / "file").touch()
    with pytest.raises(EviError, match="Cannot write the export"):
        write_export(releases, values, tmp_path / "file", "csv")
