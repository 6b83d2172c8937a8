"""The browser, for the modules that drive one."""

import pytest


@pytest.fixture(scope="module")
def browser():
    from support.browser import chromium, launched

    if not chromium():
        pytest.skip("chromium is not on PATH, so no page is tried in a browser")
    with launched() as started:
        yield started


@pytest.fixture
def page(browser):
    from support.browser import opened

    with opened(browser) as fresh:
        yield fresh
