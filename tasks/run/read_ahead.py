"""Gets a run's first data set ready while Prefect starts, which would leave a core idle.

The run hashes the source again, and takes this reading only if its key is the same. A fault is not
told here, since the run will meet it too.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress

from tasks.config.dataset.model import Dataset
from tasks.config.load import Config
from tasks.ingest.sources import Contents, is_files_on_disk, read_source
from tasks.run.readings import Reading, parsed, read_ahead, source_key
from tasks.store.layout import Store, connect
from tasks.validate import preload

# The run's time limit has not begun, so a disk that hangs must not hold it up.
_SECONDS_TO_HASH = 3


@contextmanager
def reading_ahead(config: Config | None, store: Store) -> Iterator[Callable[[], None]]:
    """Gives a function to call after the imports, which would take turns with the parsing."""
    if config is None or not is_files_on_disk(config.datasets[0]):
        yield preload
        return
    pool, dataset, also = ThreadPoolExecutor(1), config.datasets[0], config.release.columns
    is_known, coming = pool.submit(_was_read, dataset, also, store), list[Future[Reading | None]]()

    def begin() -> None:
        is_new = bool(wait([is_known], _SECONDS_TO_HASH).done) and not is_known.result()
        if is_new or any(one.validation.expectations for one in config.datasets):
            preload()
        if is_new:
            coming.append(pool.submit(_reading, dataset, also))

    with ExitStack() as stack:
        stack.callback(pool.shutdown, wait=False)
        # It is handed over once, so that the run can free its rows.
        token = read_ahead.set(lambda: coming.pop().result() if coming else None)
        stack.callback(read_ahead.reset, token)
        yield begin


def _was_read(dataset: Dataset, also: Sequence[str], store: Store) -> bool:
    """Whether the run is likely to find a stored reading."""

    def read(contents: Contents) -> bool:
        return (
            bool(source_key(contents, dataset, also)) and (contents.input_hash(dataset),) in known
        )

    with suppress(Exception):
        with connect(store.results, read_only=True) as results:
            known = results.sql("SELECT DISTINCT input_hash FROM history.inputs").fetchall()
        return read_source(dataset, read, retry=False)
    return False


def _reading(dataset: Dataset, also: Sequence[str]) -> Reading | None:
    def read(contents: Contents) -> Reading | None:
        key = source_key(contents, dataset, also)
        return parsed(contents, dataset, also, key) if key else None

    with suppress(Exception):
        return read_source(dataset, read, retry=False)
    return None
