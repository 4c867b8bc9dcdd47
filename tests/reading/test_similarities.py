"""Similarities never pass as dissimilarities, and dissimilarities are not taken for them."""

import io
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from scipy.spatial.distance import pdist, squareform

import seriwidget as sw
from seriwidget.reading.read import read_source

FILES = Path(__file__).parents[1] / "data" / "files"


def as_pairs(matrix):
    pairs = combinations(range(len(matrix)), 2)
    return "".join(f"s{i},s{j},{matrix[i, j]}\n" for i, j in pairs).encode()


def as_triangle(matrix):
    rows = (" ".join([f"s{i}", *map(str, row[:i])]) for i, row in enumerate(matrix))
    return "\n".join([str(len(matrix)), *rows]).encode()


def as_hollow_square(matrix):
    np.savetxt(data := io.BytesIO(), matrix - np.diag(matrix.diagonal()))
    return data.getvalue()


def as_condensed(matrix):
    np.save(data := io.BytesIO(), squareform(matrix, checks=False))
    return data.getvalue()


@pytest.mark.parametrize("write", [as_pairs, as_triangle, as_hollow_square, as_condensed])
@pytest.mark.parametrize("size", [12, 70])
def test_the_values_alone_show_similarities(write, size):
    rng = np.random.default_rng(size)
    points = rng.normal(size=(3, 8))[np.arange(size) % 3] + rng.normal(size=(size, 8)) / 2
    distances = squareform(pdist(points))
    np.testing.assert_allclose(sw.read(write(distances)).matrix, distances)
    for similarities in (np.exp(-distances), 0.85 - distances / 100):
        with pytest.raises(sw.InputError, match="look like similarities"):
            sw.read(write(similarities))
        d = sw.read(write(similarities), kind="dissimilarity")
        assert d.matrix[0, 1] == similarities[0, 1]


@pytest.mark.parametrize("size", [4, 7, 10, 20])
def test_distances_without_structure_are_not_suspected(size):
    rng = np.random.default_rng(0)
    for _ in range(10):
        radii = 1 - rng.random(size) ** 4  # A star whose few short arms make rows unlike.
        for matrix in (squareform(pdist(rng.normal(size=(size, 200)))), radii + radii[:, None]):
            assert read_source(as_hollow_square(matrix)).kind == "dissimilarity"


@pytest.mark.parametrize(
    "heading",
    ["DST", "ANI", "Kinship", "pident", "rho", "weight", "R2", "Pearson_r", "pct_id", "jaccard"],
)
def test_a_heading_shows_similarities(heading):
    with pytest.raises(sw.InputError, match=rf"called '{heading}'.*kind="):
        sw.read(f"a,b,{heading}\nx,y,0.5\nx,z,0.25\ny,z,0.125\n".encode())


def test_a_heading_shows_distances_whatever_their_range():
    assert sw.read(b"a,b,distance\nx,y,75.5\nx,z,80\ny,z,99\n").largest == 99


def test_a_title_counts_where_there_is_no_diagonal():
    with pytest.raises(sw.InputError, match="called 'Bray-Curtis similarity'"):
        sw.read(b"Bray-Curtis similarity\n,a,b,c\na,,,\nb,30,,\nc,40,50,\n")
    assert read_source(b"How similar?\n,a,b\na,0,30\nb,30,0\n").dissimilarity.largest == 30


def test_a_network_is_not_read_as_distances():
    ring = np.roll(np.eye(8), 1, axis=0)
    with pytest.raises(sw.InputError, match=r"0 means no link.*kind='similarity'"):
        sw.read(as_hollow_square(ring + ring.T))


def test_plinks_dst_needs_its_kind():
    with pytest.raises(sw.InputError, match="kind='similarity'"):
        sw.read(FILES / "plink.genome", columns=["IID1", "IID2", "DST"])


def test_skanis_zeros_can_be_filled():
    d = read_source(FILES / "skani_triangle.txt", kind="similarity", missing=80).dissimilarity
    np.testing.assert_allclose(d.matrix[0], [0, 1.5, 3.9, 20, 20])
    assert d.filled[0].tolist() == [False, False, False, True, True]


def test_few_similarities_get_a_notice():
    points = np.array([0, 1, 3, 10, 12, 16.0])
    distances = np.abs(points - points[:, None]) / 20
    assert not read_source(as_pairs(distances)).notices
    (notice,) = read_source(as_pairs(1 - distances)).notices
    assert "look like similarities" in notice


@pytest.mark.parametrize(
    "data",
    [
        b"from,to,score\na,a,0\na,b,3\nb,b,0\n",
        b"from,to,cosine\na,a,0\na,b,3\nb,b,0\n",
        b"similarity,a,b\na,0,3\nb,3,0\n",
    ],
)
def test_a_zero_diagonal_outweighs_a_doubtful_heading_with_a_notice(data):
    reading = read_source(data)
    assert reading.dissimilarity.largest == 3
    assert "kind='similarity'" in reading.notices[0]


def test_a_title_may_speak_of_similar_things():
    assert read_source(b"Between similar plots\n,a,b\na,,\nb,3,\n").dissimilarity.largest == 3


@pytest.mark.parametrize("kind", ["auto", "dissimilarity"])
def test_a_heading_of_similarities_does_not_choose_the_dissimilarities(kind):
    with pytest.raises(sw.InputError, match=r"columns=\['from', 'to', 'km'\]"):
        sw.read(b"from,to,km,weight\nx,y,1,9\nx,z,2,8\ny,z,3,1\n", kind=kind)
