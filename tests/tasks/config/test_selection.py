import pytest

from tasks.config.selection import narrowing_keys

CONFIG = """
datasets:
  - {path: 'in/*.csv', amount: [paid, reserve], date: day, date_from: 2010}
"""


@pytest.mark.parametrize(
    ("key", "value", "narrows"),
    [
        ("date_to", 2018, True),
        ("date_from", 2015, True),
        ("date_from", 2005, False),
        ("date_from", None, False),
        ("filters", [{"column": "line", "exclude": "motor"}], True),
        ("amount", "paid", True),
        ("missing", ["1000"], True),
        ("path", "in/north.csv", True),
        ("path", "resent/*.csv", False),
        ("intervals.seed", 1, False),
    ],
)
def test_which_settings_narrow_a_config(tmp_path, key, value, narrows):
    (path := tmp_path / "a.yaml").write_text(CONFIG)
    assert narrowing_keys(path, {key: value}) == [key] * narrows
