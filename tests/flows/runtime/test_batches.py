from hypothesis import given
from hypothesis import strategies as st

from flows.runtime.executor import pack


@given(st.lists(st.floats(0, 10)), st.integers(1, 8), st.just("auto") | st.integers(1, 5))
def test_every_item_is_packed_once_and_in_order(seconds, workers, size):
    batches = pack(list(range(len(seconds))), seconds, workers, size)
    assert [item for batch in batches for item in batch] == list(range(len(seconds)))
    assert all(batches)


def test_batches_go_by_time_not_by_count_and_the_last_ones_are_short():
    seconds = [0.5] * 16 + [0.0625] * 128
    times = [sum(batch) for batch in pack(seconds, seconds, 2, "auto")]
    assert times[:3] == [4, 3, 2.25] and max(times[-3:]) == 0.5
