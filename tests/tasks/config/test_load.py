import time

import pytest

from tasks import demo
from tasks.config.load import resolve_config
from tasks.errors import ConfigError

BASE = "datasets:\n  - {path: claims.csv, amount: loss}\n"


@pytest.fixture
def load(tmp_path):
    def load_text(text, encoding="utf-8", **overrides):
        path = tmp_path / "config.yaml"
        path.write_bytes(text.encode(encoding))
        return resolve_config(path, overrides)

    return load_text


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (BASE + "intervals: {levls: 0.9}", ["intervals.levls", "Did you mean 'levels'"]),
        (BASE + "intervals: {methods: [ptb, rbtp]}", ["intervals.methods[1]", "'rptb'"]),
        (BASE + "intervals: {levels: [95]}", ["intervals.levels[0]", "95"]),
        (BASE + "epsilon: 1", ["epsilon", "under `release`"]),
        (BASE + "intervals: {headline: ptb}", ["intervals.headline", "top level"]),
        (BASE + "release: {refresh: daily}", ["release.refresh", "monthly"]),
        (BASE + "release: {epsilon: 0}", ["release.epsilon"]),
        (BASE + "release: {calibration: holdout}", ["datasets[0].id"]),
        (BASE + "batch_size: 0", ["batch_size", "auto"]),
        (BASE + "workers: true", ["workers"]),
        (BASE + "schedule: {cron: nightly}", ["schedule.cron", "0 2 * * *"]),
        (BASE + "schedule: {timezone: Europe/Olso}", ["schedule.timezone", "Europe/Oslo"]),
        (BASE + "dask: {address: 'tcp://127.0.0.1:1'}", ["runner: dask"]),
        (BASE + "  - {path: other/claims.csv, amount: loss}", ["named 'claims'"]),
        (BASE + "workers: 1\nworkers: 2", ["line 4", "twice"]),
        (BASE + "release:\n\tepsilon: 1", ["line 4", "spaces"]),
        ("datasets:\n  - {path: a.csv, amont: loss}", ["datasets[0].amont", "'amount'"]),
        ("datasets:\n  - {path: a.csv, amount: }", ["  datasets[0].amount: this key is required"]),
        (BASE + "workers:\xa02\nretries: 1", ["no-break space"]),
        ("datasets: []", ["datasets"]),
        ("", ["datasets"]),
        ("a: !!python/object/apply:os.getcwd []", ["not valid YAML"]),
    ],
)
def test_a_mistake_gets_its_path_and_a_remedy(load, text, words):
    with pytest.raises(ConfigError) as raised:
        load(text)
    assert [word for word in words if word not in str(raised.value)] == []


def test_paths_are_relative_to_the_file(load, tmp_path):
    config = load(BASE + "store: ../results")
    assert config.datasets[0].path == [tmp_path / "claims.csv"]
    assert config.store == tmp_path / ".." / "results"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
def test_windows_editors_change_nothing(load, encoding):
    text = BASE.replace("loss", "beløp")
    assert load(text.replace("\n", "\r\n"), encoding) == load(text)


def test_values_mean_what_they_look_like(load):
    config = load(
        "datasets: [{path: a.csv, amount: 2020, filters: [{column: land, include: [NO, 007]}]}]\n"
        "thresholds: {amounts: [1e6, 2_000_000]}\n"
        "release:\n"
    )
    assert config.datasets[0].amount == ["2020"]
    assert config.datasets[0].filters[0].include == ["NO", "007"]
    assert config.thresholds.amounts == (1e6, 2e6)
    assert config.release.enabled


def test_overrides_reach_sections_and_every_data_set(load):
    text = BASE + "  - {path: b.csv, amount: loss}\nintervals: {seed: 3}"
    config = load(text, **{"intervals.levels": 0.9, "decimal": "comma"})
    assert (config.intervals.levels, config.intervals.seed) == ((0.9,), 3)
    assert [dataset.decimal for dataset in config.datasets] == ["comma", "comma"]


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 5000 + "]" * 5000,
        "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i},' * 9}]\n" for i in range(20)),
        "a: &a [*a]",
        "#" * 3_000_000,
    ],
    ids=["nesting", "aliases", "cycle", "size"],
)
def test_limits_refuse_before_the_work_is_done(load, text):
    started = time.process_time()
    with pytest.raises(ConfigError, match=r"limit|contains itself"):
        load(text)
    assert time.process_time() - started < 10


def test_the_demo_config_is_what_the_demo_runs(request):
    written = resolve_config(request.config.rootpath / "configs" / "demo.yaml")
    assert written == resolve_config(None, demo.settings(written.datasets[0].path[0]))
