"""Compiled code is reused until something that went into it changes, in whichever file."""

import os
import shutil
import subprocess
import sys
from collections import namedtuple
from pathlib import Path

import pytest
from numba import typeof

import seriwidget as sw
from seriwidget.core.fingerprint import fingerprint

IMPORTS = """
from enum import IntEnum
from typing import NamedTuple
import numpy as np
from seriwidget.core.jit import kernel
"""
CALLEE = """
STEP = 1
UNUSED = 5
WEIGHTS = np.arange(2000)
class Side(IntEnum):
    LEFT = 3
class Pair(NamedTuple):
    first: int
    second: int
@kernel(fastmath={"nnan", "nsz"})
def innermost(x, factor=2):
    return factor * x + STEP + WEIGHTS[1000] + Side.LEFT + Pair(7, 8).first
@kernel
def inner(x):
    return sum([innermost(x) for _ in range(1)])
"""
CALLER = """
from seriwidget import callee
@kernel
def outer(pair):
    return callee.inner(pair.first)
"""
CALL = """
from seriwidget.caller import outer
from seriwidget.callee import Pair
print(outer(Pair(10, 20)), len(outer.stats.cache_hits))
"""
ALL_KERNELS = """
import importlib, pkgutil, seriwidget
from numba.core.dispatcher import Dispatcher
from seriwidget.core.fingerprint import fingerprint
for found in pkgutil.walk_packages(seriwidget.__path__, "seriwidget."):
    if "core.jit" in found.module_finder.find_spec(found.name).loader.get_source(found.name):
        for name, value in vars(importlib.import_module(found.name)).items():
            if isinstance(value, Dispatcher):
                print(found.name, name, fingerprint(value))
"""


def run(script, **env):
    env = {**os.environ, "NUMBA_CACHE_DIR": "", "PYTHONDONTWRITEBYTECODE": "1", **env}
    return subprocess.check_output([sys.executable, "-c", script], env=env, text=True).split()


def test_an_upgrade_recompiles_the_callers_of_what_changed_and_drops_old_entries(tmp_path):
    package, source = tmp_path / "seriwidget", Path(sw.__file__).parent
    shutil.copytree(source / "core", package / "core", ignore=shutil.ignore_patterns("__pycache__"))
    (package / "__init__.py").touch()
    (package / "caller.py").write_text(IMPORTS + CALLER)

    def install(callee):
        """Replace the file and leave the cache, as pip does. Return the result and the hits."""
        (package / "callee.py").write_text(IMPORTS + callee)
        return [*map(int, run(CALL, PYTHONPATH=str(tmp_path)))]

    assert install(CALLEE) == [1031, 0]
    entries = len([*package.glob("__pycache__/*.nb?")])
    assert install("\n" + CALLEE.replace("UNUSED = 5", "UNUSED = 6")) == [1031, 1]

    python = f"py{sys.version_info.major}{sys.version_info.minor}{sys.abiflags}"
    for name in (f"caller.outer-7.{python}.nbi", f"removed.kernel-9.{python}.1.nbc"):
        (package / "__pycache__" / name).write_text("as the first release left it")
    assert install(CALLEE.replace("factor * x", "factor - x").replace("innermost", "renamed")) == [
        1003,
        0,
    ]
    assert len([*package.glob("__pycache__/*.nb?")]) == entries


def fingerprint_of(callee):
    """Return the fingerprint of a kernel that reaches the rest through another."""
    namespace = {"__name__": "callee"}
    exec(IMPORTS + callee, namespace)
    return fingerprint(namespace["inner"])


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("factor * x", "factor + x"),
        ("Pair(7, 8)", "Pair(6, 8)"),
        ("STEP = 1", "STEP = 1.0"),
        ("factor=2", "factor=3"),
        ('"nnan", ', ""),
        ("LEFT = 3", "LEFT = 4"),
        ("first: int\n    second: int", "second: int\n    first: int"),
        ("np.arange(2000)", "np.arange(2000); WEIGHTS[1000] = 0"),
    ],
)
def test_whatever_can_change_the_machine_code_changes_the_key(old, new):
    assert fingerprint_of(CALLEE) == fingerprint_of(CALLEE)
    assert fingerprint_of(CALLEE) != fingerprint_of(CALLEE.replace(old, new))


def test_an_arguments_fields_are_part_of_the_key():

    first, second = (typeof(namedtuple("Pair", names)(1, 2)) for names in ("a b", "b a"))
    assert fingerprint(first) != fingerprint(second)


def test_every_kernel_has_the_same_key_in_every_process():
    first, second = (run(ALL_KERNELS, PYTHONHASHSEED=seed) for seed in "12")
    assert len(first) > 100
    assert first == second
