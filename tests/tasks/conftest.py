import pytest

from tasks.store.snapshot import query


@pytest.fixture
def book(pareto):
    return {"motor": pareto(900, 1), "marine": pareto(400, 2), "aviation": pareto(8, 3)}


@pytest.fixture
def night(store, store_run, write_claims, tmp_path):
    """`night(series, release={...})`: one run on these claims."""

    def run(series, *, into=store, adhoc=False, only=None, today=None, accept=False, **keys):
        keys = {"datasets": [write_claims(tmp_path / "claims.csv", series)], **keys}
        return store_run(into, keys, adhoc=adhoc, only=only, today=today, accept_changes=accept)

    return run


@pytest.fixture
def rows(store):
    def fetch(sql, *, of=store, confidential=False):
        return query(of, sql, confidential=confidential).values

    return fetch
