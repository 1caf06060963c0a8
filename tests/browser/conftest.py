import pytest
from lab import CHROMIUM, Lab, chromium
from machine import needed


@pytest.fixture(scope="module")
def browser():
    needed(*CHROMIUM)
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with Lab(browser, tmp_path_factory.mktemp("lab")) as running:
        yield running
