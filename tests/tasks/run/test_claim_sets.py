from collections import Counter
from datetime import date

import numpy as np
import polars as pl

from tasks.config.operations import Retention
from tasks.store.prune import pin, prune
from tasks.store.warehouse import open_warehouse

STORED = "SELECT count(*) FROM confidential.claims"


def test_every_kept_run_has_its_claims_and_no_row_is_stored_twice(store, store_run, rows, tmp_path):
    """Claims come, go, change and return. There are few amounts and days, so many are equal."""
    rng, path = np.random.default_rng(0), tmp_path / "claims.csv"
    dataset = {"path": str(path), "amount": "loss", "series": "line", "date": "day"}
    books = {}

    def draw(count, lines="abc"):
        return Counter(
            (rng.choice(list(lines)).item(), 100.0 * rng.integers(1, 4), date(2020, 1, day))
            for day in rng.integers(1, 4, count).tolist()
        )

    def night(book, **options):
        pl.DataFrame(list(book.elements()), ["line", "loss", "day"], orient="row").write_csv(path)
        keys = {"datasets": [dataset], "release.enabled": False, "thresholds.ladder": 0}
        books[store_run(store, keys, accept_changes=True, **options)] = book
        return book

    def check():
        found = rows("SELECT run_id, series, amount, date FROM claims_history", confidential=True)
        kept = [run_id for (run_id,) in rows("SELECT run_id FROM runs")]
        assert Counter(found) == {(run, *row): n for run in kept for row, n in books[run].items()}

    book = night(draw(24))
    written = 24
    for _ in range(3):
        before, book = book, night(book + draw(3) - draw(6))
        written += (book - before).total()
    assert rows(STORED, confidential=True) == [(written,)]
    night(book - draw(9), adhoc=True)
    night(book)
    check()

    with open_warehouse(store) as warehouse:
        pin(warehouse, 2, pinned=True)
        prune(warehouse, Retention(keep_runs=1))
    night(book + draw(4, "ad"))
    check()
    with open_warehouse(store) as warehouse:
        pin(warehouse, 2, pinned=False)
        prune(warehouse, Retention(keep_runs=1))
    check()
    assert rows(STORED, confidential=True) == [(books[7].total(),)]
