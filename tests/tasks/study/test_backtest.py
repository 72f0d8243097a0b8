import numpy as np
import pytest

import evicore
from evicore.laws import law
from tasks.config.load import load_model
from tasks.config.study import Study
from tasks.errors import ConfigError
from tasks.study.files import write_results
from tasks.study.simulate import blocks
from tasks.study.targets import read_targets

AMOUNTS = (1000 * law("gpd", gamma=0.3).sample(3000, 0)).round(2)


@pytest.fixture
def book(tmp_path):
    path = tmp_path / "motor.csv"
    path.write_text("\n".join(["paid", "0", "-20", *map(str, AMOUNTS)]))
    return {"path": str(path), "amount": "paid"}


def test_a_backtest_is_the_one_written_out_plainly(make_study, cells_of, book, tmp_path):
    study = make_study(laws=book, methods="robust")
    quantile, layer = cells = cells_of(study)
    [block] = blocks(read_targets(study)[0], 500, 30)
    samples = block.draw(study.seed)
    assert set(samples.ravel()) <= set(AMOUNTS)

    low, high = np.quantile(AMOUNTS, [0.98, 0.998])
    price = np.clip(AMOUNTS - low, 0, high - low).mean()
    for cell, truth, measure in (
        (quantile, high, lambda y: evicore.quantile(y, 0.998, method="robust")),
        (layer, price, lambda y: evicore.layer_loss(y, low, high - low, method="robust")),
    ):
        lower, upper = np.log([(r.lower / truth, r.upper / truth) for r in map(measure, samples)]).T
        missed = np.maximum(lower, 0) - np.minimum(upper, 0)
        assert (cell.law, cell.gamma, cell.truth) == ("motor", None, pytest.approx(truth))
        assert cell.coverage == pytest.approx(np.mean(missed == 0))
        assert cell.mean_score == pytest.approx(np.mean(upper - lower + 40 * missed))

    write_results(study, cells, tmp_path)
    assert "| motor: layer | 500 |" in (tmp_path / "tables.md").read_text(encoding="utf-8")
    assert cells_of(load_model(Study, tmp_path / "as-run.yaml")) == cells


def test_credibility_is_backtested_on_segments_beside_robust_alone(
    make_study, cells_of, write_claims, tmp_path
):
    segments = {"a": AMOUNTS[:1000], "b": 7 * AMOUNTS[1000:2000], "c": AMOUNTS[2000:2900]}
    book = write_claims(tmp_path / "book.csv", segments | {"small": AMOUNTS[2900:]})
    keys = {"laws": book | {"credibility": True}, "methods": "robust", "measures": "quantile"}
    study = make_study(sizes=100, **keys)
    alone, pooled = cells_of(study)
    assert (alone.law, pooled.law, pooled.samples) == ("book", "book, with credibility", 30)
    assert pooled.median_log_ratio < alone.median_log_ratio

    [block] = blocks(read_targets(study)[1], 100, 30)
    ratios = []
    for group in block.draw(study.seed).reshape(10, 3, 100):
        for y, prior, own in zip(
            group, evicore.group_priors(group), segments.values(), strict=True
        ):
            assert set(y) <= set(own)
            found = evicore.quantile(y, 0.99, method="robust", prior=prior)
            ratios.append(np.array([found.lower, found.upper]) / np.quantile(own, 0.99))
    lower, upper = np.log(ratios).T
    missed = np.maximum(lower, 0) - np.minimum(upper, 0)
    assert pooled.mean_score == pytest.approx(np.mean(upper - lower + 40 * missed))
    with pytest.raises(ConfigError, match="sizes of 333 or less"):
        read_targets(make_study(sizes=400, **keys))


def test_a_named_law_has_its_true_quantile_and_layer(make_study):
    keys = {"quantile": 0.99, "layer": {"attachment": 10, "limit": 10}}
    study = make_study(measures=["quantile", "layer"], **keys)
    truths = [target.truth(study, 500) for target in read_targets(study)]
    assert truths == pytest.approx([10, 1 / 10 - 1 / 20])


@pytest.mark.parametrize(
    ("keys", "of_book", "message"),
    [
        ({"sizes": 5000}, {}, "3,000 positive claims, too few"),
        ({"measures": "gamma"}, {}, "true gamma is not known"),
        ({"layer": {"attachment": 1e12, "limit": 1}}, {}, "one that its claims reach"),
        ({"measures": "layer", "quantile": 0.9}, {}, "set but not measured"),
        ({}, {"credibility": True}, "Set `methods: robust`"),
        ({"methods": "robust"}, {"credibility": True}, "no group to learn from"),
        ({}, {"limit": 5000}, "capped claims hide"),
        ({}, {"amuont": "paid"}, "laws.amuont: unknown key. Did you mean 'amount'"),
    ],
)
def test_a_backtest_that_cannot_be_judged_says_why(make_study, book, keys, of_book, message):
    with pytest.raises(ConfigError, match=message):
        read_targets(make_study(laws=book | of_book, **keys))
