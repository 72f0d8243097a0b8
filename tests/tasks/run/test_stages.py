"""Which runs are held."""

import os
import time

import numpy as np
import pytest

from tasks.config.load import resolve_config
from tasks.errors import HeldError, InputError
from tasks.run.readings import read_dataset
from tasks.run.record import Run, RunOptions
from tasks.run.stages import split_claims, validate_claims
from tasks.store.warehouse import open_warehouse


@pytest.fixture(scope="module")
def after_a_good_night(tmp_path_factory, store_run, write_claims, pareto):
    """The warehouse after a run on 1,000 claims, that run's data set, and its file's bytes."""
    from tasks.store.layout import Store

    folder = tmp_path_factory.mktemp("held")
    path = folder / "claims_2026-01-01.csv"
    dataset = write_claims(path, {"motor": pareto(600, 1), "marine": pareto(400, 2)})
    store_run(Store(folder / "store"), {"datasets": [dataset], "release.enabled": False})
    with open_warehouse(Store(folder / "store")) as warehouse:
        yield warehouse, dataset, path


@pytest.fixture
def fate(after_a_good_night):
    """`fate(content, **keys)`: what the next night's checks make of a file, and its claims."""
    warehouse, dataset, first = after_a_good_night

    def check(content, *, options=None, age_hours=0, **keys):
        path = first.with_name("claims_2026-01-02.csv")
        path.write_bytes(content)
        os.utime(path, (time.time() - 3600 * age_hours,) * 2)
        config = resolve_config(None, {"datasets": [dataset | {"path": str(path)}], **keys})
        run = Run(warehouse, config, options or RunOptions())
        warehouse.connection.begin()
        try:
            [today] = config.datasets
            reading = read_dataset(warehouse.connection, today, ())
            validate_claims(run, today, reading, split_claims(run, today, reading))
            return "passes"
        except HeldError:
            return "held"
        except InputError:
            return "fails"
        finally:
            warehouse.connection.rollback()

    check.lines = first.read_bytes().splitlines(keepends=True)
    return check


def test_a_file_cut_at_50_places_never_passes_with_over_a_fifth_gone(fate):
    whole = b"".join(fate.lines)
    found = {True: set(), False: set()}
    for size in np.random.default_rng(0).integers(0, len(whole), 50):
        at_most = len(whole[:size].splitlines()) - 1
        found[at_most < 800].add(fate(whole[:size]))
    assert found[True] - {"fails"} == {"held"}
    assert found[False] == {"passes"}


def test_ordinary_growth_and_a_loss_of_a_fifth_are_not_held(fate, pareto):
    for more in (0, 1, 30, 250, 1000, 5000):
        new = [b"motor,%.2f\n" % amount for amount in pareto(more, 9)]
        assert fate(b"".join(fate.lines + new)) == "passes"
    assert fate(b"".join(fate.lines[:801])) == "passes"
    assert fate(b"".join(fate.lines[:800])) == "held"


@pytest.mark.parametrize(
    ("claims", "keys", "expected"),
    [
        (600, {"validation.on_row_change": "warn"}, "held"),
        (600, {"validation.on_row_change": "fail"}, "held"),
        (400, {"validation.on_row_change": "fail"}, "fails"),
        (600, {"validation": {"on_row_change": "fail", "max_row_change": 3}}, "held"),
        (600, {"validation.max_claims_lost": 0.5}, "passes"),
        (600, {"intervals.seed": 1, "limit": 1e9, "validation.min_rows": 2}, "held"),
        (1000, {"filters": [{"column": "line", "exclude": "motor"}]}, "passes"),
        (600, {"options": RunOptions(accept_changes=True)}, "passes"),
        (600, {"options": RunOptions(adhoc=True)}, "passes"),
        (1000, {"validation.max_age_hours": 26, "age_hours": 25}, "passes"),
        (1000, {"validation.max_age_hours": 26, "age_hours": 27}, "fails"),
    ],
)
def test_what_the_user_wrote_decides(fate, claims, keys, expected):
    assert fate(b"".join(fate.lines[: claims + 1]), **keys) == expected


def test_a_run_of_another_definition_does_not_become_the_baseline(night, book):
    night(book, **{"release.enabled": False})
    night(book, filters=[{"column": "line", "exclude": "motor"}], **{"release.enabled": False})
    with pytest.raises(HeldError, match="against 1,308"):
        night({"motor": book["motor"][:700]})


@pytest.mark.parametrize(
    ("copied", "keys", "expected"),
    [
        (slice(1, None), {}, "held"),
        (slice(1, None), {"validation": {"on_row_change": "fail", "max_row_change": 2}}, "held"),
        (slice(1, None), {"validation.on_row_change": "warn"}, "held"),
        (slice(1, None), {"validation.max_claims_repeated": 1}, "passes"),
        (slice(1, None), {"options": RunOptions(accept_changes=True)}, "passes"),
        (slice(1, None, 3), {}, "held"),
        (slice(-120, None), {}, "held"),  # of one series, and an eighth of the data set
        (slice(1, None, 10), {}, "passes"),
    ],
)
def test_claims_that_were_loaded_twice_are_held(fate, copied, keys, expected):
    assert fate(b"".join(fate.lines + fate.lines[copied]), **keys) == expected
