import numpy as np
import polars as pl
import pytest

from evicore.laws import law


@pytest.fixture
def frechet():
    return law("frechet").sample(2000, 7)


@pytest.fixture
def pareto_quantiles():
    """A sample without noise: the 2,000 quantiles of a Pareto law with γ = 0.5."""
    return (np.arange(1, 2001) / 2001) ** -0.5


@pytest.fixture(scope="session")
def losses(shared_data):
    """The amounts of each data set that reference.csv names."""

    def read(name):
        return pl.read_csv(shared_data / f"{name}.csv", infer_schema_length=None)

    names = ("danish", "secura", "soa", "us_hurricanes", "us_liability_lossalae", "bmw_returns")
    columns = {name: read(name)["loss"] for name in names}
    for part in ("building", "contents", "profits"):
        columns[f"danish_{part}"] = read("danish_multi")[part]
    columns["norwegian_all"] = read("norwegian_fire")["loss"]
    columns["norwegian_1976"] = read("norwegian_fire").filter(year=1976)["loss"]
    return {name: column.to_numpy().astype(float) for name, column in columns.items()}
