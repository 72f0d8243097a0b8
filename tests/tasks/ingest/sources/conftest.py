import re

import pytest

from tests import local_servers


@pytest.fixture(scope="session")
def postgres():
    yield from local_servers.started(local_servers.postgres_server)


@pytest.fixture(scope="session")
def mariadb():
    yield from local_servers.started(local_servers.mariadb_server)


@pytest.fixture(scope="session")
def s3_server():
    yield from local_servers.started(local_servers.s3_server)


@pytest.fixture(autouse=True)
def no_cloud_account(monkeypatch):
    local_servers.forget_accounts(monkeypatch)


@pytest.fixture
def bucket(s3_server):
    yield local_servers.Bucket(s3_server)
    s3_server.fault = None


@pytest.fixture
def tls_bucket(tmp_path_factory):
    """On a server with its own authority, which comes second in the file `tls_bucket.bundle`."""
    folder = tmp_path_factory.mktemp("tls")
    for server in local_servers.started(
        lambda: local_servers.s3_server(local_servers.own_certificate(folder))
    ):
        bucket = local_servers.Bucket(server)
        bucket.bundle = folder / "bundle.pem"
        bucket.bundle.write_text(
            "".join((folder / f"{name}.pem").read_text() for name in ("other", "authority"))
        )
        yield bucket


@pytest.fixture(params=["disk", "s3"])
def keys_for(request):
    """The keys that name a folder, or a path within it, on each kind of storage."""
    if request.param == "disk":
        return lambda folder, within="": {"path": f"{folder}{within}"}
    bucket = request.getfixturevalue("bucket")
    return lambda folder, within="": {"path": bucket.upload(folder) + within, "s3": bucket.access}


@pytest.fixture
def claims_of():
    """`read`, for any source: the keys say where it is."""
    from tasks.config.dataset.model import Dataset
    from tasks.ingest import read_claims

    return lambda **keys: read_claims(Dataset(**{"amount": "loss"} | keys))


@pytest.fixture
def failure_of(claims_of):
    """The error with which a source is refused. It is checked to hold no secret."""
    from tasks.errors import EviError

    def failure_of(**keys):
        with pytest.raises(EviError) as caught:
            claims_of(**keys)
        shown = f"{caught.value} {caught.value.detail}"
        assert not re.search("made-up|MADEUP", shown), shown
        return caught.value

    return failure_of


@pytest.fixture
def assert_holds_listing(claims_of, listing):
    def check(**keys):
        claims = claims_of(series="line", date="date", id="claim", **keys)
        found = claims.frame.select("claim_id", "series", "date", "amount").sort("claim_id")
        assert found.rows() == listing.rows()
        assert claims.counts.read == len(listing)
        return claims

    return check


@pytest.fixture
def delta_table(listing, tmp_path):
    """A folder whose first version, of other amounts, was overwritten with the listing."""
    deltalake = pytest.importorskip("deltalake")
    folder = tmp_path / "delta"
    deltalake.write_deltalake(folder, listing.with_columns(listing["loss"] * 7).to_arrow())
    deltalake.write_deltalake(folder, listing.head(100).to_arrow(), mode="overwrite")
    deltalake.write_deltalake(folder, listing.slice(100).to_arrow(), mode="append")
    return folder
