from playwright.sync_api import expect

from tests.browser.plot import Plot, screenshot
from tests.browser.served_app import ServedApp


def test_beside_notebook_the_app_logs_no_error_and_needs_no_network(browser):
    with ServedApp() as server, server.page(browser) as tab:
        plot = Plot(tab)
        expect(plot.message).to_have_text("435 objects in 12 clusters")
        assert screenshot(plot.cells).std() > 20
        assert (tab.errors, tab.refused) == ([], [])
