"""A generated portfolio whose true extreme value indices are known."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tasks.errors import StoreError
from tasks.store.layout import Store
from tasks.store.snapshot import query
from tasks.store.warehouse import writing

DATASET = "demo"
_FIRST_DAY, _DAYS = "2016-01-01", 3653
_SEED = 0


@dataclass(frozen=True)
class Line:
    """A line of business: lognormal claims, with a Pareto tail on the largest fifth.

    A `bent` one follows a GPD from 0 instead, which comes close to Pareto only far out.
    """

    name: str
    claims: int
    median: float
    gamma: float
    bent: bool = False


LINES = (
    Line("Aviation hull", 9, 400_000, 0.60),
    Line("Commercial property", 3_200, 14_000, 0.70),
    Line("Cyber", 650, 22_000, 0.85),
    Line("Household", 9_000, 2_400, 0.30),
    Line("Marine cargo", 1_500, 11_000, 0.55),
    Line("Motor liability", 6_500, 7_500, 0.45),
    Line("Travel", 5_000, 600, 0.15, bent=True),
    Line("Works of art", 18, 90_000, 0.50),  # too few claims to stand alone
)


def write_claims(store: Store) -> Path:
    """Ten years of claims, the same each time, as a CSV file in the store's folder."""
    import numpy as np
    import polars as pl

    from evicore.laws import law

    rng = np.random.default_rng(_SEED)
    amounts = []
    for line in LINES:
        shape = law("gpd", gamma=line.gamma)
        if not line.bent:
            shape = law("spliced_lognormal", gamma=line.gamma, share=0.2)
        amounts.append(line.median / shape.quantile(0.5) * shape.sample(line.claims, rng))
    names = [line.name for line in LINES for _ in range(line.claims)]
    dates = np.datetime64(_FIRST_DAY) + rng.integers(_DAYS, size=len(names))
    claims = pl.DataFrame({"loss_date": dates, "line": names, "incurred": np.concatenate(amounts)})
    claims = claims.sort("loss_date", maintain_order=True).select(
        pl.format("C{}", pl.int_range(1, pl.len() + 1).cast(pl.String).str.zfill(6)).alias("claim"),
        pl.all(),
    )
    path = store.folder / "demo" / "claims.csv"
    with writing():
        store.create()
        path.parent.mkdir(exist_ok=True)
        claims.write_csv(path, float_precision=2)
    return path


def settings(claims: Path) -> dict[str, Any]:
    """What configs/demo.yaml says."""
    columns = {"amount": "incurred", "series": "line", "date": "loss_date", "id": "claim"}
    layers = [
        {"attachment": 2_500_000, "limit": 2_500_000, "reinstatement_rate": [0.5, 1]},
        {"attachment": 5_000_000, "limit": 15_000_000, "reinstatement_rate": [1]},
        {"attachment": 20_000_000, "limit": 80_000_000, "reinstatements": 0},
    ]
    keys = {**columns, "credibility": True, "programme": {"layers": layers}}
    return {
        "datasets": [{"name": DATASET, "path": str(claims), **keys}],
        "headline": "robust",
        "risk": {
            "return_periods": [10, 200],
            "layers": [{"attachment": 500_000, "limit": 2_000_000}],
        },
    }


def require_no_real_data(store: Store) -> None:
    others = "FROM tail_index WHERE dataset <> ? LIMIT 1"
    if store.results.exists() and query(store, others, DATASET).values:
        raise StoreError(
            f"{store.folder} holds results of your own, and the demo would take their place in "
            "tail_index. Give it another folder: evi demo --store demo-store"
        )
