"""Palettes from lists and from Matplotlib, and what saved files and the command make of them."""

import matplotlib
import numpy as np
import pytest
from matplotlib.colors import LinearSegmentedColormap, to_hex
from PIL import Image

import seriwidget as sw
from seriwidget.cli import main
from seriwidget.shading.colormaps import as_palette, stops_of
from seriwidget.shading.palettes import rgb_of

MAPS = matplotlib.colormaps


@pytest.mark.parametrize(
    ("given", "usual"),
    [
        ("Blues", "blues"),
        ("gray", "grey"),
        ("rdbu", "RdBu"),
        (MAPS["RdBu_r"], "RdBu_r"),
        (MAPS["viridis"], "viridis"),
        (("#FFF", "#0A0b0C"), ["#ffffff", "#0a0b0c"]),
        (["white", (1, 0, 0), "navy"], ["#ffffff", "#ff0000", "#000080"]),
        (np.eye(3), ["#ff0000", "#00ff00", "#0000ff"]),
    ],
)
def test_a_palette_gets_its_usual_form(given, usual):
    assert as_palette(given) == usual


def test_sequential_maps_end_dark_and_others_keep_their_direction():
    for name in ("Oranges", "hot", "bone", "YlGnBu", "cubehelix", "viridis"):
        for suffix in ("", "_r"):
            first, *_, last = rgb_of(stops_of(as_palette(name + suffix))).mean(axis=1)
            assert (last < first) == (suffix == "")
    for name in ("RdBu", "RdBu_r", "coolwarm", "jet"):
        ends = rgb_of([stops_of(name)[-1], to_hex(MAPS[name](1.0))]).astype(int)
        assert np.abs(ends[0] - ends[1]).max() <= 1
    own = as_palette(LinearSegmentedColormap.from_list("viridis", ["black", "white"]))
    assert (own[0], own[-1]) == ("#000000", "#ffffff")


@pytest.mark.parametrize(
    ("given", "remedy"),
    [
        ("bleus", "Did you mean 'blues'"),
        (["#ffffff"], "list of 2 to"),
        ({"#ffffff", "#000000"}, "list of 2 to"),
        (3, "list of 2 to"),
        (["#ffffff", "url(x)"], "Write it as '#rrggbb'"),
        ([(255, 0, 0), (0, 0, 0)], "from 0 to 1"),
    ],
)
def test_a_bad_palette_is_refused_with_a_remedy(given, remedy):
    with pytest.raises(sw.InputError, match=remedy):
        sw.MatrixWidget([[1, 2]], palette=given)


def test_a_saved_colour_map_opens_with_and_without_matplotlib(tmp_path, monkeypatch):
    sw.SeriationWidget([3, 4, 5], palette="RdBu", transform="rank").save(path := tmp_path / "plot")
    w = sw.load(path)
    assert (w.palette, w.transform, w.contrast) == ("RdBu", "rank", "auto")
    colors = w.get_state()["palette"]
    assert colors[0] == "#67001f"
    monkeypatch.setattr("seriwidget.shading.colormaps.find_spec", lambda _: None)
    assert sw.load(path).palette == colors
    with pytest.raises(sw.InputError, match=r"seriwidget\[plot\]"):
        w.palette = "PuOr"


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        ("--contrast full", {"contrast": "full"}),
        (
            "--transform rank --palette white,red",
            {"transform": "rank", "palette": ["#fff", "#f00"]},
        ),
        ("--limits 20 26", {"limits": (20, 26)}),
    ],
)
def test_the_command_draws_what_the_widget_does(tmp_path, flags, settings):
    X = np.random.default_rng(0).normal(size=(12, 300))
    np.save(data := tmp_path / "d.npy", sw.Dissimilarity.from_features(X).matrix)
    assert main(["plot", str(data), "-q", "-o", str(tmp_path / "a.png"), *flags.split()]) == 0
    sw.SeriationWidget(sw.read(data), **settings).save_figure(tmp_path / "b.png")
    assert Image.open(tmp_path / "a.png").tobytes() == Image.open(tmp_path / "b.png").tobytes()
