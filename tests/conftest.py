import os

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def data_folder(tmp_path_factory):
    """No test may touch the classes of whoever runs it."""
    os.environ["FISHER_MARKET_DATA"] = str(tmp_path_factory.mktemp("data"))
