import os

import pytest

from tests.browser import driver


@pytest.fixture(scope="module")
def browser():
    """Chromium for one module. Playwright holds an event loop open, which must not reach other tests."""
    if not driver.find_chromium():
        reason = "Chromium was not found on the PATH or in MOSQUITO_LAB_CHROMIUM"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with driver.chromium() as running:
        yield running


@pytest.fixture(scope="module")
def server(browser):
    with driver.lab_server() as running:
        yield running


@pytest.fixture
def learner(browser, request):
    """A fresh tab. Whatever a test does in it, nothing may leave the machine or reach the console.

    Hovering mosquitoes take a whole core, so they keep still unless the test's module sets ``MOTION``.
    """
    tab = driver.Learner(browser, reduced_motion=None if getattr(request.module, "MOTION", False) else "reduce")
    yield tab
    errors = list(tab.errors)
    tab.close()
    assert (errors, tab.outside) == ([], [])
