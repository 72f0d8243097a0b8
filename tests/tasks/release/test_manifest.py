import json

import numpy as np
import polars as pl
import pytest

from evicore import release
from tasks.errors import InputError
from tasks.release.manifest import MANIFEST, manifest_text, read_manifest, statistics_text

CLAIMS = ((np.arange(5000) + 0.5) / 5000) ** -0.5
ROW = {
    **{"release_id": 7, "dataset": "claims", "series": 'Zürich "A"', "period": "2026"},
    **{"latest": True, "calibration": "private", "epsilon": 1.0, "unit_cap": None},
    **{"currency": "CHF", "index_date": "2026", "exposure_years": 4.5, "spent_on": "2026-03-02"},
}


def write(folder, histogram):
    rows = pl.DataFrame([ROW | {"statistics": statistics_text(histogram)}])
    (folder / MANIFEST).write_text(manifest_text(rows, "Helvetia"), encoding="utf-8")
    return folder / MANIFEST


@pytest.mark.parametrize(
    "options", [{}, {"censored": CLAIMS > 40}, {"held_out": np.arange(5000) % 2 == 0}]
)
def test_a_histogram_comes_back_as_it_was_drawn(tmp_path, options):
    drawn = release(1e9 * CLAIMS, **options).histogram
    path = write(tmp_path, drawn)
    assert "spent_on" not in path.read_text(encoding="utf-8")
    for given in (tmp_path, path, tmp_path / "releases.csv"):
        manifest = read_manifest(given)
        [entry] = manifest.releases
        assert (manifest.sender, entry.series, entry.currency) == ("Helvetia", ROW["series"], "CHF")
        for name in ("rungs", "counts", "censored", "variance", "weight"):
            np.testing.assert_equal(
                getattr(entry.statistics.histogram(), name), getattr(drawn, name)
            )


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda m: m.update(format=2), "later version"),
        (lambda m: m.pop("releases"), "releases: Field required"),
        (lambda m: m["releases"][0].update(index_date="2026-13-01"), "index_date"),
        (lambda m: m["releases"][0].update(exposure_years=0), "exposure_years"),
        (lambda m: m["releases"][0]["statistics"]["counts"].pop(), "two more counts"),
        (lambda m: m["releases"][0]["statistics"]["edges"].reverse(), "not those of a release"),
    ],
)
def test_a_damaged_manifest_is_refused_with_the_place(tmp_path, damage, cause):
    path = write(tmp_path, release(CLAIMS).histogram)
    content = json.loads(path.read_bytes())
    damage(content)
    path.write_text(json.dumps(content))
    with pytest.raises(InputError, match=cause):
        read_manifest(tmp_path)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("notes.txt", "", "Give a folder that `evi export` wrote"),
        ("synthetic_exceedances.csv", "", "Earlier versions of evicore wrote none"),
        (MANIFEST, '{"format": 1, "sen', "not JSON"),
        (MANIFEST, "[]", "its content"),
    ],
)
def test_a_folder_without_a_manifest_says_what_to_do(tmp_path, name, content, cause):
    (tmp_path / name).write_text(content)
    with pytest.raises(InputError, match=cause):
        read_manifest(tmp_path)
