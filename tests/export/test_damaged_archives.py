"""A saved file with absurd sizes or wrong types is refused, in every form of its data."""

import io
import json
import os
from functools import reduce
from operator import getitem
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZipFile

import numpy as np
import pytest

import seriwidget as sw
from tests.reference import DATA

FORMS = ["current", "version-1", "version-1-features", "version-1-gower", "version-1-sparse"]
ODD_VALUES = [None, True, -1, 10**12, 10**400, float("nan"), "x", [[]], {"a": 1}, [10**9, 10**9]]


def members_of(form):
    """Return the members of a released file, or of one with all that is saved today."""
    with TemporaryDirectory() as folder:
        path = DATA / f"{form}.seriwidget"
        if form == "current":
            sw.load(DATA / "version-1.seriwidget").save(path := f"{folder}/plot")
        with ZipFile(path) as archive:
            return {name: archive.read(name) for name in archive.namelist()}


@pytest.fixture
def load(tmp_path):
    def load(members):
        with ZipFile(tmp_path / "plot", "w", ZIP_DEFLATED, compresslevel=1) as archive:
            for name, content in members.items():
                archive.writestr(name, content)
        return sw.load(tmp_path / "plot")

    return load


def with_value(members, path, value):
    manifest = json.loads(members["seriwidget.json"])
    reduce(getitem, path[:-1], manifest)[path[-1]] = value
    return {**members, "seriwidget.json": json.dumps(manifest)}


def paths_in(value):
    keys = value if isinstance(value, dict) else [0] if value and isinstance(value, list) else []
    for key in keys:
        yield (key,)
        yield from ((key, *rest) for rest in paths_in(value[key]))


def as_npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def only_header(dtype, shape):
    header = {"descr": dtype, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(file := io.BytesIO(), header)
    return file.getvalue()


@pytest.mark.parametrize("form", FORMS)
def test_any_value_in_the_manifest_opens_or_raises_an_input_error(form, load):
    members, refused = members_of(form), 0
    for path in paths_in(json.loads(members["seriwidget.json"])):
        for value in ODD_VALUES if form == "current" or path[0] == "data" else ():
            try:
                load(with_value(members, path, value)).close()
            except sw.InputError:
                refused += 1
    assert refused > len(ODD_VALUES)


@pytest.mark.parametrize(
    ("form", "path", "value"),
    [
        ("version-1", ("data", "names", 0), {"a": 1}),
        ("version-1", ("data", "filled"), None),
        ("version-1", ("labels",), {}),
        ("version-1", ("view", "height"), 10**12),
        ("version-1-features", ("data", "shape", 1), 10**12),
        ("version-1-features", ("tree",), None),
        ("version-1-sparse", ("data", "shape", 1), 10**15),
    ],
)
def test_a_wrong_value_is_not_passed_over(form, path, value, load):
    with pytest.raises(sw.InputError, match=r"damaged|memory"):
        load(with_value(members_of(form), path, value))


@pytest.mark.parametrize("form", FORMS)
def test_an_array_of_the_wrong_type_or_size_is_refused(form, load):
    members = members_of(form)
    for name in members.keys() - {"seriwidget.json"}:
        array = np.load(io.BytesIO(members[name]))
        wrong = [array.astype("U9"), array.astype(complex), np.stack([array] * 5)]
        if name == "codes.npy":
            wrong += [-1 - array, array + 9]
        if name == "filled.npy":
            wrong += [array[:-1]]
        absurd = [("|V0", (10**12,)), ("<i8", (10**30, 0)), ("<f8", (10**12,))]
        for content in [*map(as_npy, wrong), *(only_header(*header) for header in absurd)]:
            with pytest.raises(sw.InputError, match="damaged"):
                load({**members, name: content})


def test_a_small_file_that_unpacks_to_a_vast_one_is_not_unpacked(load):
    members = members_of("version-1")
    assert len(load(members).data) == 4  # Packed again by another program, it still opens.
    with pytest.raises(sw.InputError, match="claim to hold"):
        load({**members, "seriwidget.json": members["seriwidget.json"] + b" " * 70_000_000})


def test_a_pipe_is_not_waited_for(tmp_path):
    os.mkfifo(tmp_path / "pipe")
    with pytest.raises(sw.InputError, match="no file"):
        sw.load(tmp_path / "pipe")
