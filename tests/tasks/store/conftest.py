from pathlib import Path

import pytest

from tasks.store.layout import Store, connect

FORMATS = Path(__file__).parent / "formats"


@pytest.fixture
def frozen_store(tmp_path):
    """`frozen_store(3)`: a store as the release of that format left it. By default the latest."""

    def thaw(number=None, name="store"):
        store = Store(tmp_path / name)
        store.create()
        script = FORMATS / f"{number}.sql" if number else max(FORMATS.glob("*.sql"))
        with connect(store.warehouse) as connection:
            connection.execute(script.read_text(encoding="utf-8"))
        return store

    return thaw
