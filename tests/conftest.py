import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def field_file():
    """Find one of other people's real data files, which are not part of the project."""
    folder = os.environ.get("MOSQUITO_LAB_FIELD_FILES")
    if not folder:
        pytest.skip("MOSQUITO_LAB_FIELD_FILES does not name a folder of real field files")
    return lambda name: Path(folder) / name
