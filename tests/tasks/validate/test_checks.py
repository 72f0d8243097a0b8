import polars as pl
import pytest

from tasks.config.dataset.model import Dataset
from tasks.ingest import read_claims
from tasks.validate.checks import validate
from tasks.validate.results import Profile, profile

CLAIMS = """id,line,date,status,age,Loss
1,a,2020-01-01,open,30,111.5
2,a,2020-02-01,closed,9,222.5
2,b,2020-03-01,closed,100,98765.5
"""
HEADER = CLAIMS.splitlines()[0].split(",")
IN_TYPES = "expect_column_values_to_be_in_type_list"


@pytest.fixture
def checked(tmp_path):
    def checked(text=CLAIMS, previous=None, keys=None, **rules):
        path = tmp_path / "claims.csv"
        path.write_text(text)
        columns = {"amount": "loss", "series": "line", "id": "id", "date": "date"}
        dataset = Dataset(path=path, **columns, **keys or {}, validation=rules)
        checks = validate(read_claims(dataset), dataset, previous)
        assert "98765" not in repr(checks)
        return checks

    return checked


def failures(checks):
    return [(check.column, check.severity) for check in checks if not check.success]


def test_clean_claims_pass_the_default_suite(checked):
    checks = checked(previous=Profile(3, 200))
    assert (len(checks), failures(checks)) == (7, [])


@pytest.mark.parametrize(
    ("more", "rules", "failure", "observed"),
    [
        ("", {"min_rows": 4}, (None, "fail"), "3 claims"),
        ("1,a,2020-01-01,open,1,5\n", {}, ("claim_id", "fail"), "2 of 4"),
        ("1,a,2020-01-01,open,1,5\n", {"duplicate_ids": "warn"}, ("claim_id", "warn"), "2 of 4"),
        ("4,a,2205-12-31,open,1,5\n", {}, ("date", "fail"), "1 of 4"),
        ("", {"earliest_date": "2020-02-01"}, ("date", "fail"), "1 of 3"),
        ("4,a,2020-01-01,open,1,NA\n" * 4, {}, ("amount", "warn"), "4 of 7"),
        ("4,a,2020-01-01,open,1,1e308\n", {}, ("amount", "fail"), "1 of 4"),
    ],
)
def test_each_default_check_can_fail(more, rules, failure, observed, checked):
    [check] = [check for check in checked(CLAIMS + more, **rules) if not check.success]
    assert (check.column, check.severity) == failure
    assert check.observed.startswith(observed)
    assert check.remedy


def test_blank_ids_and_dates_are_not_faults(checked):
    assert failures(checked(CLAIMS + ",a,,open,1,5\n,a,,open,1,6\n")) == []


def test_sudden_changes(checked):
    assert failures(checked(previous=Profile(3, 2.225))) == [("scale_change", "fail")]
    assert failures(checked(previous=Profile(3, 22_250))) == [("scale_change", "fail")]
    assert failures(checked(previous=Profile(7, 222.5))) == [("row_count_change", "warn")]


def test_the_scale_ignores_nil_claims(tmp_path):
    (tmp_path / "a.csv").write_text("loss\n0\n0\n0\n-5\n10\n30\n")
    assert profile(read_claims(Dataset(path=tmp_path / "a.csv", amount="loss"))) == Profile(6, 20)


@pytest.mark.parametrize(
    ("name", "column", "passing", "failing"),
    [
        ("expect_column_max_to_be_between", "loss", {"max_value": 1e5}, {"max_value": 1e3}),
        ("ExpectColumnValuesToBeBetween", "age", {"min_value": 9}, {"min_value": 10}),
        (
            "expect_column_values_to_be_between",
            "date",
            {"min_value": "2020-01-01"},
            {"min_value": "2020-01-02"},
        ),
        (
            "expect_column_values_to_be_in_set",
            "Status",
            {"value_set": ["open", "closed"]},
            {"value_set": ["open"]},
        ),
        (
            "expect_column_values_to_be_in_set",
            "series",
            {"value_set": ["a"], "mostly": 0.6},
            {"value_set": ["a"]},
        ),
        (IN_TYPES, "status", {"type_list": ["str"]}, {"type_list": ["int", "float"]}),
        (IN_TYPES, "claim_id", {"type_list": ["str"]}, {"type_list": ["float"]}),
        (IN_TYPES, "amount", {"type_list": ["str", "float"]}, {"type_list": ["str"]}),
        ("expect_column_values_to_be_of_type", "status", {"type_": "object"}, {"type_": "int"}),
        ("expect_table_row_count_to_be_between", None, {"max_value": 3}, {"max_value": 2}),
        (
            "expect_column_pair_values_a_to_be_greater_than_b",
            None,
            {"column_A": "amount", "column_B": "age"},
            {"column_A": "age", "column_B": "amount"},
        ),
    ],
)
def test_the_users_expectations(name, column, passing, failing, checked):
    wanted = [
        {"expectation": name, "column": column, "kwargs": kwargs, "severity": "warn"}
        for kwargs in (passing, failing)
    ]
    *_, passed, failed = checked(expectations=wanted)
    assert (passed.success, failed.success, failed.severity) == (True, False, "warn")
    assert "could not" not in failed.observed


@pytest.mark.parametrize(
    ("name", "column", "kwargs"),
    [
        ("expect_miracles", "loss", {}),
        ("expect_column_values_to_be_between", "loss", {"minimum": 0}),
        ("expect_column_values_to_be_between", "absent", {"min_value": 0}),
        ("expect_column_values_to_be_between", "status", {"min_value": 0}),
        ("expect_column_values_to_match_regex", "status", {"regex": "("}),
        ("expect_column_values_to_be_between", "loss", {"min_value": "a"}),
    ],
)
def test_an_expectation_that_errors_is_not_a_pass(name, column, kwargs, checked, capfd):
    check = checked(expectations=[{"expectation": name, "column": column, "kwargs": kwargs}])[-1]
    assert not check.success
    assert check.observed.startswith("could not be evaluated")
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(
    ("condition", "parser", "tested"),
    [
        ('col("status") == "closed"', None, 2),
        ('col("age") < 50', "great_expectations", 2),  # as text, "100" < "50" < "9"
        ('age > 10 & status == "closed"', "pandas", 1),
        ("`line` == 'a' and Loss > 200", None, 1),
        ("date >= '2020-02-01'", "pandas", 2),
        ("id == 2", None, 2),
    ],
)
def test_a_row_condition_reads_any_column(condition, parser, tested, checked):
    kwargs = {"max_value": 0, "row_condition": condition} | (
        {"condition_parser": parser} if parser else {}
    )
    wanted = {"expectation": "expect_column_values_to_be_between", "column": "loss"}
    check = checked(expectations=[wanted | {"kwargs": kwargs}])[-1]
    assert check.observed == f"{tested} of {tested} rows are not as expected"


@pytest.mark.parametrize(
    ("name", "key", "right", "wrong"),
    [
        ("columns_to_match_set", "column_set", sorted(HEADER), HEADER[1:]),
        ("columns_to_match_ordered_list", "column_list", HEADER, sorted(HEADER)),
        ("column_count_to_equal", "value", 6, 4),
    ],
)
def test_expectations_of_the_table_see_the_files_header(name, key, right, wrong, checked):
    wanted = [{"expectation": f"expect_table_{name}", "kwargs": {key: v}} for v in (right, wrong)]
    assert [check.success for check in checked(expectations=wanted)[-2:]] == [True, False]


@pytest.mark.parametrize("name", ["values_to_be_between", "unique_value_count_to_be_between"])
def test_a_condition_that_no_row_meets_is_a_warning(name, checked):
    kwargs = {"max_value": 0, "row_condition": 'col("status") == "Closed"'}
    wanted = {"expectation": f"expect_column_{name}", "column": "loss", "kwargs": kwargs}
    [warning] = [check for check in checked(expectations=[wanted]) if not check.success]
    assert (warning.severity, "checked nothing" in warning.observed) == ("warn", True)


def test_a_boolean_that_is_compared_with_a_word_is_that_word(tmp_path):
    """The library's own syntax for conditions has no booleans."""
    pl.DataFrame({"loss": [5.0, 70.0], "closed": [True, False]}).write_parquet(tmp_path / "a")
    kwargs = {"max_value": 1, "row_condition": 'col("closed") == "true"'}
    wanted = {"expectation": "ExpectColumnValuesToBeBetween", "column": "loss", "kwargs": kwargs}
    dataset = Dataset(path=tmp_path / "a", amount="loss", validation={"expectations": [wanted]})
    assert validate(read_claims(dataset), dataset, None)[-1].observed.startswith("1 of 1 ")
