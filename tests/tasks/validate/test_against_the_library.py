"""Our verdict is that of Great Expectations, run directly on a pandas frame of the same data."""

import datetime as dt
import io

import numpy as np
import polars as pl
import pytest

from tasks.config.dataset.model import Dataset
from tasks.ingest import read_claims
from tasks.validate.custom import custom_checks
from tests import local_servers

_rng = np.random.default_rng(3)
_opened = pl.Series(_rng.integers(18_262, 19_000, 60), dtype=pl.Int32).cast(pl.Date)
ROWS = pl.DataFrame(
    {
        "loss": (100 * (1 + _rng.pareto(1.5, 60))).round(2),
        "closed": np.arange(60) % 3 > 0,
        "disputed": [True, False, None] * 20,
        "opened": _opened,
        "settled": (_opened.cast(pl.Int32) + _rng.integers(1, 400, 60)).cast(pl.Date),
        "seen": _opened.cast(pl.Datetime("us", "UTC")) + dt.timedelta(hours=23.5),
        "age": _rng.integers(9, 101, 60),
        "reserve": [None, *_rng.uniform(0, 50, 59).round(2)],
        "code": [f"{number % 12:03}" for number in range(60)],
        "status": ["open", "closed", "closed"] * 20,
    }
)
FIRST, LATER = dt.datetime(2020, 1, 1), dt.datetime(2021, 1, 1)
LAST_SEEN = ROWS["seen"].max()


def when(condition, most):
    return {"max_value": most, "row_condition": condition, "condition_parser": "pandas"}


def median(low, high):
    return {"quantile_ranges": {"quantiles": [0.5], "value_ranges": [[low, high]]}}


def pair(a, b):
    return {"column_A": a, "column_B": b}


# Each with arguments that the data meet, and arguments that they do not.
CASES = [
    ("values_to_be_in_set", "closed", {"value_set": [True, False]}, {"value_set": [True]}),
    (
        "values_to_not_be_in_set",
        "disputed",
        {"value_set": [True], "mostly": 0.5},
        {"value_set": [True]},
    ),
    ("mean_to_be_between", "closed", {"min_value": 0.6}, {"min_value": 0.7}),
    ("values_to_not_be_null", "disputed", {"mostly": 0.6}, {}),
    ("values_to_be_of_type", "closed", {"type_": "bool"}, {"type_": "int64"}),
    ("values_to_be_between", "loss", when("closed == True", 1e9), when("closed == True", 101)),
    ("values_to_be_between", "loss", when("~closed", 1e9), when("disputed == False", 101)),
    (
        "values_to_be_between",
        "loss",
        when("opened > '2021-01-01'", 1e9),
        when("settled > opened", 101),
    ),
    (
        "max_to_be_between",
        "age",
        when("age < 20 & status == 'closed'", 19),
        when("reserve > 5", 19),
    ),
    ("values_to_be_between", "opened", {"min_value": FIRST}, {"min_value": LATER}),
    ("min_to_be_between", "settled", {"max_value": LATER}, {"max_value": FIRST}),
    (
        "values_to_not_be_in_set",
        "opened",
        {"value_set": [FIRST.replace(2019)]},
        {"value_set": [dt.datetime.combine(_opened[0], dt.time())]},
    ),
    (
        "max_to_be_between",
        "seen",
        {"max_value": LAST_SEEN},
        {"max_value": LAST_SEEN - dt.timedelta(minutes=1)},
    ),
    (
        "pair_values_a_to_be_greater_than_b",
        None,
        pair("settled", "opened"),
        pair("opened", "settled"),
    ),
    ("pair_values_a_to_be_greater_than_b", None, pair("loss", "age"), pair("reserve", "age")),
    ("quantile_values_to_be_between", "age", median(30, 80), median(9, 30)),
    ("quantile_values_to_be_between", "reserve", median(10, 40), median(40, 50)),
    ("values_to_be_between", "age", {"min_value": 9}, {"min_value": 50}),
    ("stdev_to_be_between", "reserve", {"max_value": 20}, {"max_value": 10}),
    (
        "value_z_scores_to_be_less_than",
        "age",
        {"threshold": 3, "double_sided": True},
        {"threshold": 1, "double_sided": True},
    ),
    ("unique_value_count_to_be_between", "code", {"max_value": 12}, {"max_value": 11}),
    ("values_to_match_regex", "code", {"regex": "^0[01][0-9]$"}, {"regex": "^00"}),
    ("value_lengths_to_be_between", "status", {"min_value": 4}, {"min_value": 5}),
    ("distinct_values_to_contain_set", "code", {"value_set": ["007"]}, {"value_set": ["7"]}),
]


@pytest.fixture(scope="module")
def direct():
    """Each expectation as the config has it, with the library's verdict and count of faults."""
    import great_expectations as gx
    from great_expectations.expectations.registry import get_expectation_impl

    from tasks.validate.engine import preload

    preload()  # the library's context is a global, and must be the same for both
    context = gx.data_context.data_context.context_factory.project_manager._project
    asset = context.data_sources.add_pandas("direct").add_dataframe_asset("rows")
    batch = asset.add_batch_definition_whole_dataframe("all").get_batch(
        {"dataframe": ROWS.to_pandas()}
    )
    found = []
    for name, column, *both in CASES:
        for kwargs, is_met in zip(both, (True, False), strict=True):
            given = kwargs | ({"column": column} if column else {})
            answer = batch.validate(get_expectation_impl(f"expect_column_{name}")(**given))
            assert answer.success is is_met and answer.result, (name, kwargs)
            wanted = {"expectation": f"expect_column_{name}", "column": column, "kwargs": kwargs}
            found.append((wanted, answer.success, answer.result.get("unexpected_count")))
    return found


@pytest.fixture(params=["parquet", "csv", "german csv", "postgres"])
def source(request, tmp_path):
    path = tmp_path / "claims"
    if request.param == "parquet":
        ROWS.write_parquet(path)
    elif request.param == "csv":
        ROWS.write_csv(path)
    elif request.param == "german csv":
        ROWS.write_csv(path, separator=";", decimal_comma=True, date_format="%d.%m.%Y")
    if path.exists():
        yield {"path": path}
        return
    for server in local_servers.started(local_servers.postgres_server):
        server.execute(
            "CREATE TABLE claims (loss float8, closed bool, disputed bool, opened date, settled "
            "date, seen timestamptz, age int, reserve numeric(9, 2), code text, status text)"
        )
        server.load("claims", io.StringIO(ROWS.write_csv()))
        yield {"url": server.url}


def test_our_verdict_is_the_librarys(source, direct):
    rules = {"expectations": [wanted for wanted, _, _ in direct]}
    dataset = Dataset.model_validate(source | {"amount": "loss", "validation": rules})
    # As from YAML, where a date is text.
    written = dataset.validation.model_validate_json(dataset.validation.model_dump_json())
    claims = read_claims(dataset)
    for wanted, (_, success, faults) in zip(written.expectations, direct, strict=True):
        [check] = custom_checks(claims, dataset, wanted)
        assert (check.success, check.observed.startswith("could not")) == (success, False), check
        assert faults is None or check.observed.startswith(f"{faults} of "), check
