"""A pool that forks while a background thread holds a lock gets a worker that works."""

import subprocess
import sys

import pytest

SCRIPT = """
import multiprocessing, os, signal, sys, threading, time
from concurrent.futures import ProcessPoolExecutor
import numba, numpy as np
import seriwidget as sw
from numba.core import event
from seriwidget.core.blas import one_blas_thread
from seriwidget.data import stores

inside, parent = threading.Event(), os.getpid()
forking = threading.Event()
os.register_at_fork(before=forking.set)

def pause():
    if os.getpid() == parent and not inside.is_set():
        inside.set()
        forking.wait()
        time.sleep(0.3)

class Pause(event.Listener):
    on_start = lambda self, _: pause()
    on_end = lambda self, _: None

def compiling():
    with event.install_listener("numba:compile", Pause()):
        return numba.njit(lambda: 1)()

def importing():
    import slow_module
    return slow_module.ONE

def in_a_cached_property():
    stores.largest_value = lambda matrix: pause() or 1
    return stores.DenseStore(np.eye(2)).largest

def under_a_modules_lock():
    sys.modules["seriwidget.core.blas"]._controller = lambda: pause() or controller
    with one_blas_thread():
        return 1

controller = sys.modules["seriwidget.core.blas"]._controller()
work = globals()[sys.argv[1]]
threading.Thread(target=work, name="seriwidget-job", daemon=True).start()
inside.wait()
# The alarm ends a worker that hangs.
with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), signal.alarm, [60]) as pool:
    print(pool.submit(work).result())
"""


@pytest.mark.parametrize(
    "work", ["compiling", "importing", "in_a_cached_property", "under_a_modules_lock"]
)
def test_a_worker_can_do_what_a_thread_was_doing_at_the_fork(work, tmp_path):
    (tmp_path / "slow_module.py").write_text("import __main__\n__main__.pause()\nONE = 1\n")
    (tmp_path / "script.py").write_text(SCRIPT)
    command = [sys.executable, tmp_path / "script.py", work]
    done = subprocess.run(command, capture_output=True, text=True, timeout=180)
    assert done.stdout.strip() == "1", done.stderr
