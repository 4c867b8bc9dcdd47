"""One server, kernel and page per host, which all of that host's tests share."""

import os
from pathlib import Path

import pytest

from tests.browser.chromium import chromium
from tests.browser.hosts import JupyterLab, Voila
from tests.browser.plot import Plot

# Searching it for doctests would register its methods, which hang or fail, for all other tests.
collect_ignore = ["kernel.py"]

ROOT = Path(__file__).parents[2]
HOSTS = [
    pytest.param(host, id=host.__name__, marks=pytest.mark.xdist_group(host.__name__))
    for host in (JupyterLab, Voila)
]


@pytest.fixture(scope="package")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="package", params=HOSTS)
def host(request):
    with request.param(env={"PYTHONPATH": os.pathsep.join([str(ROOT / "src"), str(ROOT)])}) as host:
        yield host


@pytest.fixture(scope="package")
def shared_tab(host, browser):
    with host.open(browser, "from tests.browser.kernel import *\nstage") as tab:
        tab.page.locator(".stage").wait_for(state="attached")
        tab.assert_quiet()
        yield tab


@pytest.fixture
def tab(shared_tab):
    """An empty page, whose kernel has the names in kernel.py. Any console error fails the test."""
    yield shared_tab
    shared_tab.page.mouse.move(0, 0)
    shared_tab.run("clear_stage()")
    shared_tab.page.locator(".seriwidget").first.wait_for(state="detached")
    shared_tab.assert_quiet()


@pytest.fixture
def show(tab):
    """Show `w = kind(arguments)`, and return its plot once it is drawn."""

    def show(arguments, kind="SeriationWidget"):
        tab.run(f"w = sw.{kind}({arguments}); stage.children = [w]")
        return Plot(tab).settle()

    return show


@pytest.fixture
def iris(show):
    return show("IRIS.features, IRIS.classes")


@pytest.fixture
def cities(show):
    return show("CITIES")
