import pytest

from tasks.config.load import resolve_config, without_secrets
from tasks.errors import ConfigError

DATASET = "datasets: [{path: a.csv, amount: loss}]\n"


@pytest.mark.parametrize(
    "overrides",
    [
        {"notify.urls": ["slack://hunter2/x"]},
        {"notify": {"url": "slack://hunter2/x"}},
        {"notfy.urls": "slack://hunter2/x"},
        {"s3.secret_access_key": "hunter2"},
        {"datasets": [{"url": "postgresql://me:hunter2@db/claims", "s3": {"key": "hunter2"}}]},
        {"dask.address": "tls://me:hunter2@scheduler"},
    ],
)
def test_overrides_are_shown_without_secrets(overrides):
    assert "hunter2" not in repr(without_secrets(overrides))


def test_other_overrides_and_references_are_shown_whole():
    plain = {"date_to": 2018, "intervals.levels": [0.9], "notify.urls": ["${HOOK}"]}
    plain |= {"notify.max_move": 0.2, "filters": [{"column": "a", "exclude": ["b"]}]}
    assert without_secrets(plain) == plain


@pytest.mark.parametrize(
    "text",
    [
        "notify: slack://hunter2/x",
        "notify: [slack://hunter2/x]",
        "notify: {urls: {a: hunter2}}",
        "notify: {urls: [*hunter2]}",
        "notify: {urls: [!hunter2 a]}",
        "notify: {urls: [slack://hunter2/x}",
        "notify: {slack://hunter2/x}",
    ],
)
def test_a_mistake_beside_a_secret_does_not_quote_it(tmp_path, text):
    (path := tmp_path / "a.yaml").write_text(DATASET + text)
    with pytest.raises(ConfigError) as mistake:
        resolve_config(path)
    assert "hunter2" not in str(mistake.value)
