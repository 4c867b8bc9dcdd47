"""The memory of `seriwidget app` under 200 requests: `python -m benchmarks.server`."""

import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import psutil

from benchmarks.visit import verdict
from tests.browser.chromium import chromium, new_tab
from tests.browser.served_app import ServedApp

_REQUESTS, _AT_ONCE = 200, 20
_TARGET = 3.5e9  # Bytes: the server, and its default of 8 kernels at 400 MB each.


def _usage(server: psutil.Process) -> tuple[int, int]:
    """Return the resident bytes of the server and its kernels, and the number of kernels."""
    sizes = []
    for process in (server, *server.children()):
        with suppress(psutil.NoSuchProcess):
            sizes.append(process.memory_info().rss)
    return sum(sizes), len(sizes) - 1


def main() -> int:
    """Request the page as a crawler would, without connecting, and then visit it."""
    with ServedApp() as server, chromium() as browser:
        samples = []
        with ThreadPoolExecutor(_AT_ONCE) as pool:
            requests = [pool.submit(server.get) for _ in range(_REQUESTS)]
            while not all(request.done() for request in requests):
                samples.append(_usage(server.process))
                time.sleep(0.1)
        statuses = Counter(request.result()[0] for request in requests)
        start = time.monotonic()
        with new_tab(browser) as tab:
            tab.page.goto(server.address)
            while not tab.page.locator(".swx-map .dot").count():
                if time.monotonic() - start > 300:
                    raise TimeoutError("The visitor was never served.")
                samples.append(_usage(server.process))
                time.sleep(0.1)
        wait = time.monotonic() - start
    peak, kernels = map(max, zip(*samples, strict=True))
    print("| Served | Told that it is full | Most kernels | Peak memory (GB) | Next visitor (s) |")
    print("|---|---|---|---|---|")
    memory = f"{peak / 1e9:.1f} (target {_TARGET / 1e9}: {verdict(peak, _TARGET)})"
    print(f"| {statuses[200]} | {statuses[503]} | {kernels} | {memory} | {wait:.0f} |")
    return int(peak > _TARGET or statuses[200] + statuses[503] < _REQUESTS)


if __name__ == "__main__":
    sys.exit(main())
