import pytest

from tests.outputs.webmap.browser import DESKTOP, OpenMap, chromium


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


@pytest.fixture
def open_map(browser):
    """Whatever a test does, the page must stay silent and ask for nothing."""
    opened = []

    def open_it(folder, device=DESKTOP):
        opened.append(OpenMap(browser, folder / "map.html", device))
        return opened[-1]

    yield open_it
    for each in opened:
        each.page.context.close()
        assert (each.errors, each.requests) == ([], [])
