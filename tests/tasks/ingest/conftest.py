import numpy as np
import polars as pl
import pytest

from tasks.config.dataset.model import Dataset
from tasks.errors import InputError
from tasks.ingest import read_claims


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes or a path; the amount is `loss` unless the keys say otherwise."""

    def read(source, **keys):
        if isinstance(source, str | bytes):
            content = source.encode() if isinstance(source, str) else source
            source = tmp_path / "claims.csv"
            source.write_bytes(content)
        claims = read_claims(Dataset(**{"path": source, "amount": "loss"} | keys))
        counts = claims.counts
        assert counts.read == counts.accepted + counts.missing + counts.filtered + counts.rejected
        assert counts.rejected == len(claims.rejected)
        return claims

    return read


@pytest.fixture(scope="session")
def remarks():
    """A reading's notes, without the line that says what each key did."""
    return lambda claims: [note for note in claims.notes if "Years covered:" not in note]


@pytest.fixture
def amounts(read):
    return lambda source, **keys: sorted(read(source, **keys).frame["amount"])


@pytest.fixture
def refusal(read):
    """The message with which a source is refused."""

    def refusal(source, **keys):
        with pytest.raises(InputError) as caught:
            read(source, **keys)
        return str(caught.value)

    return refusal


@pytest.fixture(scope="session")
def listing():
    rng, size = np.random.default_rng(5), 300
    return pl.DataFrame(
        {
            "claim": [f"{number:05}" for number in range(size)],
            "line": rng.choice(["Motor", "Bâtiment", "Marine cargo"], size),
            "date": pl.Series(rng.integers(15_000, 19_000, size), dtype=pl.Int32).cast(pl.Date),
            "loss": (500 * (1 + rng.pareto(1.2, size))).round(2),
        }
    )


@pytest.fixture
def assert_reads_as_listing(read, listing):
    def check(source, **keys):
        claims = read(source, series="line", date="date", id="claim", **keys)
        found = claims.frame.select("claim_id", "series", "date", "amount").sort("claim_id")
        assert found.rows() == listing.rows()
        assert claims.frame["series"].dtype == pl.Enum(["Bâtiment", "Marine cargo", "Motor"])
        assert (claims.counts.missing, claims.counts.rejected) == (0, 0)
        return claims

    return check


@pytest.fixture
def small_chunks(monkeypatch):
    """A few hundred rows then take the paths that millions do."""
    monkeypatch.setattr("tasks.ingest.limits.CELLS_A_CHUNK", 400)
    monkeypatch.setattr("tasks.ingest.limits.BLOCK_BYTES", 1001)
    monkeypatch.setattr("tasks.ingest.limits.BYTES_A_COLUMN", 125)
