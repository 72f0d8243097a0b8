import json

import numpy as np
import polars as pl
import yaml

from tests.loss_runs import Book


def test_credibility_and_development_on_dask_give_what_evi_ci_gives(evi, sql, tmp_path):
    rng = np.random.default_rng(0)
    runs = [
        pl.DataFrame(Book(years=6, claims_a_year=n, reserved=0.5).run(rng)[0]).with_columns(line=n)
        for n in (3, 30, 40)
    ]
    pl.concat(runs).write_csv(tmp_path / "run.csv")
    dataset = {"path": "run.csv", "amount": "y", "series": "line", "id": "ids", "date": "dates"}
    dataset["development"] = {
        "valuation": "valuations",
        "open": {"column": "open", "values": "true"},
    }
    keys = {"datasets": [dataset | {"credibility": True}], "headline": "robust"}
    (tmp_path / "run.yaml").write_text(yaml.safe_dump(keys))

    evi("run", "run.yaml", "--set", "runner=dask", "--set", "workers=2", "--set", "batch_size=1")
    columns = "gamma", "gamma_upper", "credibility_weight", "undeveloped_gamma", "flags"
    quick = json.loads(evi("ci", "run.yaml", "--format", "json").stdout)
    stored = sql(f"SELECT {', '.join(columns)} FROM tail_index")
    assert stored == [{name: row[name] for name in columns} for row in quick]
    assert all(
        row["gamma"] != row["undeveloped_gamma"] and row["credibility_weight"] for row in stored
    )
