import asyncio

import pytest


@pytest.fixture(autouse=True)
def no_event_loop():
    """These tests count on long jobs being done at once. Under a running loop they would go unfinished and unseen."""
    with pytest.raises(RuntimeError, match="no running event loop"):
        asyncio.get_running_loop()
