import numpy as np
import pytest

from evicore.privacy.histogram import Histogram, amounts_at


@pytest.fixture
def exact_histogram():
    """The expected counts of n claims with this survival function, with no noise."""

    def build(survival, n=1e6, rungs=range(-4, 30), zeros=0):
        rungs = np.array(rungs)
        above = n * np.array([1, *survival(amounts_at(rungs)), 0])
        counts = np.append(zeros, -np.diff(above))
        return Histogram(rungs, counts, None, np.zeros(len(counts)))

    return build
