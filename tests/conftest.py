from pathlib import Path

import pytest
from hypothesis import settings

import tasks  # noqa: F401  (switches telemetry off before any library is imported)

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

SHARED_DATA = Path(__file__).parents[2] / "shared" / "data"


@pytest.fixture(scope="session")
def shared_data():
    if not SHARED_DATA.is_dir():
        pytest.skip("the public loss data is not at ../shared/data")
    return SHARED_DATA
