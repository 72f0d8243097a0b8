import gc

import pytest

from evicore.memory import batch_work


@pytest.mark.parametrize("collecting", [True, False])
def test_a_batch_leaves_the_collector_as_it_found_it_even_when_it_fails(collecting):
    (gc.enable if collecting else gc.disable)()
    try:
        with pytest.raises(ZeroDivisionError), batch_work():
            _ = 1 / gc.isenabled()
        assert gc.isenabled() == collecting
    finally:
        gc.enable()
