"""A signed-off run, computed again long after."""

import re
import shutil
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from click.testing import CliRunner

import evicore
from flows.cli import evi
from tasks.config.dataset.model import Dataset
from tasks.config.load import Config, parse_model
from tasks.config.selection import settings_hash
from tasks.config.yaml_text import parse_yaml
from tasks.store.layout import Store
from tasks.store.snapshot import query
from tasks.store.warehouse import open_warehouse


def valuations(seed):
    """Three series of ten accident years, with a row for each claim and year's end."""
    rng, size = np.random.default_rng(seed), 1500
    claims = pl.DataFrame(
        {
            "claim": range(size),
            "line": rng.choice(["motor", "fire", "hull"], size),
            "year": rng.integers(2014, 2024, size),
            "final": 1000 * rng.random(size) ** -0.5,
        }
    )
    rows = claims.join(pl.DataFrame({"valued": range(2014, 2024)}), how="cross")
    age = pl.col("valued") - pl.col("year")
    rows = rows.filter(age >= 0)
    doubt = pl.Series(rng.normal(0, 0.2, len(rows))) * 0.5**age
    return rows.select(
        "claim",
        "line",
        day=pl.date("year", 1 + pl.col("claim") % 12, 15),
        valued=pl.date("valued", 12, 31),
        loss=(pl.col("final") * (1 - 0.4 * 0.5**age) * doubt.exp()).round(2),
    )


def command(store, *words, code=0):
    done = CliRunner().invoke(evi, [*map(str, words), "--store", str(store.folder)])
    assert done.exit_code == code, (done.output, done.exception)
    return done


@pytest.fixture(scope="module")
def signed_off(tmp_path_factory, store_run):
    """Run 2 is pinned, and reused the results of a run that has been pruned. No source is left."""
    folder = tmp_path_factory.mktemp("audit")
    store, path = Store(folder / "store"), folder / "claims.csv"
    dataset = {
        **{"path": str(path), "amount": "loss", "series": "line", "id": "claim", "date": "day"},
        **{"credibility": True, "development": {"valuation": "valued"}, "limit": 1e6},
        "inflation": {"rate": 0.03, "to": 2024},
    }
    risk = {"return_periods": [200], "layers": [{"attachment": 10_000, "limit": 40_000}]}
    keys = {"datasets": [dataset], "headline": "robust", "risk": risk, "release.enabled": False}
    for seed in (1, 1, 2):
        valuations(seed).write_csv(path)
        store_run(store, keys)
    path.unlink()
    command(store, "pin", 2)
    command(store, "prune", "--keep-runs", 1)
    return store


@pytest.fixture
def audited(signed_off, store):
    shutil.copytree(signed_off.folder, store.folder)
    return store


def test_a_pinned_run_reproduces_after_a_prune_and_nothing_is_stored(audited, rows):
    assert rows("SELECT run_id, pinned_at IS NOT NULL FROM runs") == [(2, True), (3, False)]
    assert rows(
        "SELECT count(credibility_weight), count(undeveloped_gamma) FROM tail_index_history "
        "WHERE run_id = 2"
    ) == [(3, 3)]
    assert rows("SELECT count(estimate) FROM risk_measures WHERE run_id = 2")[0][0] >= 12
    before = audited.warehouse.read_bytes(), audited.results.read_bytes()
    assert "of 3 series are the same" in command(audited, "reproduce", 2).stderr
    assert (audited.warehouse.read_bytes(), audited.results.read_bytes()) == before
    command(audited, "unpin", 2)
    command(audited, "prune", "--keep-runs", 1)
    assert "no completed run 2" in command(audited, "reproduce", 2, code=1).stderr


@pytest.mark.parametrize(
    ("change", "told"),
    [
        (
            "UPDATE history.risk_measures SET estimate = estimate + 0.01 "
            "WHERE rowid = (SELECT min(rowid) FROM history.risk_measures WHERE estimate > 1e4)",
            "risk_measures,estimate,",
        ),
        ("DELETE FROM history.second_opinions WHERE rowid = 0", "second_opinions,(rows),"),
        (
            "UPDATE confidential.developing_claims SET amount = 2 * amount WHERE amount > 20000",
            "intervals,gamma,",
        ),
    ],
)
def test_a_change_by_hand_is_caught(audited, change, told):
    with open_warehouse(audited) as warehouse:
        warehouse.rows(change)
    assert told in command(audited, "reproduce", 2, "--format", "csv", code=1).stdout


def test_another_method_version_names_the_release_to_install(audited, monkeypatch):
    monkeypatch.setattr(evicore, "METHOD_VERSION", evicore.METHOD_VERSION + 1)
    told = command(audited, "reproduce", 2, code=1).stderr
    assert f"Install evicore {evicore.__version__}" in told
    assert "from backups/ to NEW/warehouse.duckdb" in told


def test_a_pin_outlasts_the_dropping_of_its_data_set(audited, night, book):
    night(book, **{"release.enabled": False})
    command(audited, "prune", "--keep-runs", 1, "--drop-dataset", "claims")
    kept = query(audited, "SELECT DISTINCT run_id, dataset FROM intervals ORDER BY 1").values
    assert kept == [(2, "claims"), (4, "book")]
    command(audited, "reproduce", 2)


def test_stale_results_monte_carlo_and_chosen_series_reproduce(night, book, store):
    keys = {"on_dataset_failure": "continue", "intervals.engine": "monte_carlo"}
    night(book, **keys)
    night(book | {"marine": book["marine"][1:]}, **keys)
    night({"motor": book["motor"][:50]}, **keys)
    night(book, only=["motor"], headline="ptb")
    night(book, only=["motor"], headline="robust", credibility=True)
    command(store, "pin", 3)
    assert "of 1 series" in command(store, "reproduce", 4).stderr
    assert "made with --only" in command(store, "reproduce", 5, code=1).stderr
    night(book)
    command(store, "prune", "--keep-runs", 1)
    assert "of 3 series" in command(store, "reproduce", 3).stderr


def test_every_config_in_the_manual_comes_back_from_its_stored_form():
    root, columns = (
        Path(__file__).parents[3],
        {"path": "a.csv", "amount": "loss", "id": "ref", "date": "day"},
    )
    pages = "".join(page.read_text(encoding="utf-8") for page in (root / "docs").glob("*.md"))
    for block in re.findall(r"^```yaml\n(.*?)^```", pages, re.DOTALL | re.MULTILINE):
        if "laws" in (keys := parse_yaml(block, "a page")):
            continue
        if keys.keys() <= Dataset.model_fields.keys():
            keys = {"datasets": [columns | keys]}
        config = parse_model(Config, {"datasets": [columns], **keys}, root, "a page")
        again = Config.model_validate_json(config.model_dump_json())
        assert again.model_dump_json(exclude={"notify"}) == config.model_dump_json(
            exclude={"notify"}
        )
        assert settings_hash(again, again.datasets[0]) == settings_hash(config, config.datasets[0])
