import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from pydantic import ValidationError

from tasks.config.release import ReleaseSettings
from tasks.release.draw import cap_units, draw_releases
from tasks.series.model import Series

PUBLIC = {"calibration": "public", "threshold": 10, "gamma": 0.5, "k": 20}


def series(name, amounts, **more):
    amounts = np.sort(np.asarray(amounts, dtype=float))[::-1]
    return Series("claims", name, amounts, held_out=np.arange(len(amounts)) % 2 == 0, **more)


LARGE = series("large", ((np.arange(20_000) + 0.5) / 20_000) ** -0.5)
ODD = [
    series("empty", []),
    series("one", [123.0]),
    LARGE,
    series("equal", [5] * 300),
    series("negative", -np.arange(300)),
    series("extreme", [5e-324, 1.7e308] * 150),
    series("capped", np.arange(300), censored=np.ones(300, dtype=bool)),
]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "given",
    [
        {},
        {"model": "rgpd", "epsilon": 0.7},
        {"calibration": "holdout"},
        {"calibration": "holdout", "model": "rgpd"},
        PUBLIC,
        PUBLIC | {"model": "rgpd", "delta": 0.1},
    ],
)
def test_every_series_gets_a_row_that_accounts_for_its_epsilon(given):
    settings = ReleaseSettings(**given)
    drawn, nothing = draw_releases(ODD, settings), draw_releases([], settings)
    assert drawn.releases["series"].to_list() == [one.name for one in ODD]
    assert drawn.releases.schema == nothing.releases.schema
    *parts, rest = np.split(drawn.exceedances, drawn.releases["size"].fill_null(0).cum_sum())
    assert len(rest) == len(nothing.exceedances) == 0
    for row, values in zip(drawn.releases.iter_rows(named=True), parts, strict=True):
        assert sum(json.loads(row["epsilon_split"]).values()) == pytest.approx(settings.epsilon)
        assert (row["calibration"], row["model"]) == (settings.calibration, settings.model)
        assert len(values) == (row["size"] or 0)
        assert (np.diff(values) >= 0).all() and np.isfinite(values).all()
        released = row["status"] == "released"
        assert released == (row["reason"] is None) == (row["threshold"] is not None)
    assert repr(drawn) == "Drawn()"


def test_a_floor_taken_from_the_claims_has_no_say():
    drawn = draw_releases([replace(LARGE, floor=100.0)], ReleaseSettings(epsilon=4))
    assert drawn.releases["threshold"][0] < 30


def test_holdout_never_falls_back_on_another_calibration():
    with pytest.raises(ValueError, match="needs each series split"):
        draw_releases([replace(LARGE, held_out=None)], ReleaseSettings(calibration="holdout"))


def test_a_unit_is_capped_across_the_series_of_its_data_set():
    fire = series("fire", [9, 7, 2], units=np.array([1, 1, 2]), censored=np.arange(3) == 1)
    wind = series("wind", [8, 7, 5, 1], units=np.array([1, 1, 3, 2]))
    empty = series("hail", [], units=np.array([], dtype=int))
    for given in ([fire, empty, wind], [wind, empty, fire]):
        kept = {one.name: one.amounts.tolist() for one in cap_units(given, 3)}
        assert kept == {"fire": [9, 7, 2], "wind": [8, 5, 1], "hail": []}
    capped = cap_units([wind, fire], 1)
    assert [one.amounts.tolist() for one in capped] == [[5], [9, 2]]
    assert (capped[1].units.tolist(), capped[1].censored.tolist()) == ([1, 2], [False, False])


def test_a_unit_is_never_ignored():
    settings = ReleaseSettings(unit="event", unit_cap=2, epsilon=4)
    row = draw_releases([replace(LARGE, units=np.arange(20_000) // 4)], settings).releases
    assert row["protects"][0] == "every unit, with all its claims"
    assert row["noisy_n"][0] == pytest.approx(10_000, abs=100)
    with pytest.raises(ValueError, match="needs each series read with"):
        draw_releases([LARGE], settings)


def test_threads_never_share_noise():
    with ThreadPoolExecutor(4) as pool:
        drawn = pool.map(lambda _: draw_releases([LARGE] * 5, ReleaseSettings(**PUBLIC)), range(8))
        values = pl.Series(np.concatenate([batch.exceedances for batch in drawn]))
    assert values.n_unique() > len(values) - 3 == 797


def test_the_norwegian_years_are_released(shared_data):
    years = pl.read_csv(shared_data / "norwegian_fire.csv").group_by("year").agg("loss")
    drawn = draw_releases([series(str(y), loss) for y, loss in years.rows()], ReleaseSettings())
    released = drawn.releases.filter(status="released")
    assert len(released) >= 17
    assert 0.45 < released["gamma"].median() < 1.25


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"calibration": "public", "k": 5}, "needs all of threshold, gamma and k"),
        ({"threshold": 5}, "only be given with `calibration: public`"),
        (PUBLIC | {"model": "rgpd"}, "needs delta"),
        ({"epsilon": 5}, "above budget"),
        ({"epsilon": 0}, "greater than"),
        ({"seed": 1}, "takes no seed"),
    ],
)
def test_settings_that_cannot_work_are_refused(given, cause):
    with pytest.raises(ValidationError, match=cause):
        ReleaseSettings(**given)
