import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import polars as pl
import pytest
from pydantic import ValidationError

from evicore.errors import AnalysisError
from tasks.config.release import ReleaseSettings
from tasks.release.draw import draw_releases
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
    drawn = draw_releases(ODD, settings)
    assert len(drawn) == len(ODD)
    for one in drawn:
        row, values = one.row, one.exceedances
        assert sum(json.loads(row["epsilon_split"]).values()) == pytest.approx(settings.epsilon)
        assert (row["calibration"], row["model"]) == (settings.calibration, settings.model)
        assert len(values) == row.get("size", 0)
        assert (np.diff(values) >= 0).all() and np.isfinite(values).all()
        released = row["status"] == "released"
        assert released == ("reason" not in row) == ("threshold" in row)
        assert repr(one) == "Drawn()"


def test_many_series_keep_their_order():
    sizes = [2000 * (1 + number % 7) if number % 3 else 0 for number in range(450)]
    many = [series("one", LARGE.amounts[:size]) for size in sizes]
    drawn = draw_releases(many, ReleaseSettings(epsilon=4))
    assert [one.row["noisy_n"] for one in drawn] == pytest.approx(sizes, abs=200)


def test_a_floor_taken_from_the_claims_has_no_say():
    drawn = draw_releases([replace(LARGE, floor=100.0)], ReleaseSettings(epsilon=4))
    assert drawn[0].row["threshold"] < 30


def test_holdout_never_falls_back_on_another_calibration():
    with pytest.raises(ValueError, match="needs each series split"):
        draw_releases([replace(LARGE, held_out=None)], ReleaseSettings(calibration="holdout"))


def test_a_unit_is_never_ignored():
    settings = ReleaseSettings(unit="event", unit_cap=2, epsilon=4)
    row = draw_releases([replace(LARGE, units=np.arange(20_000) // 4)], settings)[0].row
    assert row["protects"] == "every unit, with all its claims"
    assert row["noisy_n"] == pytest.approx(10_000, abs=100)
    with pytest.raises(AnalysisError, match="give unit and unit_cap together"):
        draw_releases([LARGE], settings)


def test_threads_never_share_noise():
    with ThreadPoolExecutor(4) as pool:
        drawn = pool.map(lambda _: draw_releases([LARGE] * 5, ReleaseSettings(**PUBLIC)), range(8))
        values = pl.Series(np.concatenate([one.exceedances for batch in drawn for one in batch]))
    assert values.n_unique() > len(values) - 3 == 797


def test_the_norwegian_years_are_released(shared_data):
    years = pl.read_csv(shared_data / "norwegian_fire.csv").group_by("year").agg("loss")
    drawn = draw_releases([series(str(y), loss) for y, loss in years.rows()], ReleaseSettings())
    gammas = [one.row["gamma"] for one in drawn if one.row["status"] == "released"]
    assert len(gammas) >= 17
    assert 0.45 < np.median(gammas) < 1.25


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
