"""One matrix in each variant of the formats that tools write, and files that must be refused."""

import io
from itertools import combinations
from pkgutil import iter_modules

import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
from scipy.spatial.distance import pdist, squareform

import seriwidget as sw
from seriwidget.reading import formats
from seriwidget.reading.formats import registry
from seriwidget.reading.read import read_source

NAMES = ["oak", "ash", "yew", "elm"]
MATRIX = squareform([2.0, 9, 7, 8, 6, 3])
SPANS = {
    ("lower", True): lambda i, j: j <= i,
    ("lower", False): lambda i, j: j < i,
    ("upper", True): lambda i, j: j >= i,
    ("upper", False): lambda i, j: j > i,
    ("both", True): lambda i, j: True,
    ("both", False): lambda i, j: i != j,
}


def read(text, **arguments):
    return read_source(text.encode() if isinstance(text, str) else text, **arguments)


def rows(side, diagonal, matrix=MATRIX):
    covers = SPANS[side, diagonal]
    return [
        " ".join(f"{v:g}" for j, v in enumerate(r) if covers(i, j)) for i, r in enumerate(matrix)
    ]


def check(reading, names=NAMES, matrix=MATRIX):
    assert reading.dissimilarity.names == names
    np.testing.assert_allclose(reading.dissimilarity.matrix, matrix, rtol=1e-14)


def test_every_format_module_is_registered():
    modules = {module.name for module in iter_modules(formats.__path__)}
    registered = (*registry.BINARY_FORMATS, *registry.TEXT_FORMATS)
    helpers = {"file", "registry", "values"}
    assert {module.__name__.rpartition(".")[2] for module in registered} == modules - helpers


@pytest.mark.parametrize(("side", "diagonal"), SPANS)
@pytest.mark.parametrize("labels", [True, False])
def test_nexus(side, diagonal, labels):
    names = ["O'Hara; [1]", "7", "a b", "x_1"]
    quoted = ["'O''Hara; [1]'", "7", "'a b'", "x_1"]
    body = [f"[{i}]{quoted[i] * labels}\n {row}" for i, row in enumerate(rows(side, diagonal))]
    text = f"""#NEXUS [it's [nested];
        too] Begin Taxa; Dimensions NTax = 4; TaxLabels {" ".join(quoted)}; End;
        begin distances; dimensions nchar=9;
        format triangle = {side.upper()} {"no" * (not diagonal)}diagonal
        {"no" * (not labels)}labels;
        matrix {" ".join(body)}; end; begin trees; tree t = (a,b); end;"""
    reading = read(text)
    check(reading, names)
    assert "TREES" in reading.notices[0]


def test_nexus_interleaved_with_its_own_mark_for_gaps():
    text = """#nexus
        begin distances; dimensions ntax=4; format nodiagonal interleave missing=-9; matrix
        oak\nash 2\nyew -9\nelm 7\n\nyew 8\nelm 6 3;\nend;"""
    with pytest.raises(sw.InputError, match=r"missing.*'oak', 'yew'"):
        read(text)
    check(read(text, missing=9))


@pytest.mark.parametrize(
    ("order", "side", "diagonal"),
    [
        ("UPPER_ROW", "upper", False),
        ("LOWER_ROW", "lower", False),
        ("UPPER_DIAG_ROW", "upper", True),
        ("LOWER_DIAG_ROW", "lower", True),
        ("UPPER_COL", "lower", False),
        ("LOWER_DIAG_COL", "upper", True),
    ],
)
def test_tsplib_weights(order, side, diagonal):
    text = f"NAME : t\nDIMENSION : 4\nEDGE_WEIGHT_TYPE : EXPLICIT\nEDGE_WEIGHT_FORMAT: {order}\n"
    check(read(f"{text}EDGE_WEIGHT_SECTION\n{' '.join(rows(side, diagonal))}\nEOF\n"), None)


def test_tsplib_coordinates():
    text = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 3 0\n3 0 4\n"
    check(read(text), ["1", "2", "3"], squareform([3, 4, 5]))


@pytest.mark.parametrize(("side", "diagonal"), SPANS)
def test_ucinet(side, diagonal):
    form = "fullmatrix" if side == "both" else f"{side}half"
    text = f"dl n = 4, format = {form} diagonal = {'present' if diagonal else 'absent'}\n"
    text += 'labels:\noak,"ash tree"\nyew elm\ndata:\n' + "\n".join(rows(side, diagonal))
    check(read(text, kind="dissimilarity"), ["oak", "ash tree", "yew", "elm"])


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
@pytest.mark.parametrize("symmetry", ["general", "symmetric"])
def test_matrix_market(form, symmetry):
    scipy.io.mmwrite(data := io.BytesIO(), form(MATRIX), symmetry=symmetry)
    check(read(data.getvalue(), kind="dissimilarity"), None)


@pytest.mark.parametrize("form", [np.array, scipy.sparse.coo_array])
def test_matrix_market_features(form):
    scipy.io.mmwrite(data := io.BytesIO(), form(MATRIX[:, :3]))
    check(read(data.getvalue()), None, squareform(pdist(MATRIX[:, :3])))


def test_an_unlisted_entry_is_no_link_but_an_unknown_distance():
    text = "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n"
    check(read(text, kind="similarity"), None, squareform([0, 1, 0]))
    with pytest.raises(sw.InputError, match=r"missing.*\(0, 2\)"):
        read(text, kind="dissimilarity")


@pytest.mark.parametrize(("side", "diagonal"), list(SPANS)[:5])
@pytest.mark.parametrize(
    "names",
    [
        ["Homo sap", "Pan trog", "G. gorilla", "Pongo"],
        ["Pop 1", "Pop 2", "Pop 3", "Pop 4"],
        ["Pop 0", "Mus m 12", "E coli K12", "7 up"],
        ["1 a", "2 b", "3 c", "4 d"],
    ],
    ids=lambda names: names[0],
)
def test_strict_phylip_with_spaces_in_names(side, diagonal, names):
    lines = [f"{name:10}{row}" for name, row in zip(names, rows(side, diagonal), strict=True)]
    check(read("    4\n" + "\n".join(lines)), names)


def test_megas_tags_become_annotations():
    text = "#mega\n#oak_{tall}\n#ash{tall}\n#yew\n#elm_{year=2020|group=low}\n"
    reading = read(text + "\n".join(rows("lower", False)))
    check(reading)
    assert reading.dissimilarity.annotations == {
        "group": ["tall", "tall", None, "low"],
        "year": [None, None, None, "2020"],
    }


def test_gct_metadata_is_never_compared():
    text = "#1.3\n3\t3\t1\t1\nid\tdose\t7\t8\t9\nday\tna\t1\t1\t2\n"
    reading = read(text + "7\t50\t0\t0\t1\n8\t10\t3\t0\t1\n9\t10\t0\t4\t1\n")
    check(reading, ["7", "8", "9"], squareform([3, 4, 5]))
    assert reading.dissimilarity.annotations == {"dose": [50, 10, 10]}


def test_a_symmetric_gct_is_a_matrix():
    body = [
        f"{name}\tna\t" + row.replace(" ", "\t")
        for name, row in zip(NAMES, rows("both", True), strict=True)
    ]
    check(read("#1.2\n4\t4\nName\tDescription\t" + "\t".join(NAMES) + "\n" + "\n".join(body)))


def test_kings_table_tells_individuals_apart_by_family():
    people = [("f", "1"), ("f", "2"), ("g", "1"), ("g", "2")]
    text = "#FID1\tID1\tFID2\tID2\tN_SNP\tHetHet\tIBS0\tKinship\n" + "".join(
        "\t".join([*people[i], *people[j], "900", "0.1", "0.2", f"{0.5 - MATRIX[i, j] / 16}\n"])
        for i, j in combinations(range(4), 2)
    )
    check(read(text, kind="similarity"), ["f 1", "f 2", "g 1", "g 2"], MATRIX / 16)


def test_plinks_eigenvectors_are_no_pairs():
    reading = read("FID IID PC1 PC2\na a 0 0\nb b 3.0 0\nc c 0 4.0\n")
    check(reading, ["a", "b", "c"], squareform([3, 4, 5]))


@pytest.mark.parametrize("rest", ["900\t1000", "300\t2\t0\t1\t300\t1\t300\t1e-50\t412"])
def test_fastani_and_blast_need_no_headings(rest):
    text = "".join(
        f"{NAMES[i]}\t{NAMES[j]}\t{100 - MATRIX[i, j]}\t{rest}\n" for i, j in np.ndindex(4, 4)
    )
    check(read(text.replace("98.0", "NA", 1), kind="similarity"))


def test_raxml_with_a_title_and_without_its_padding():
    pairs = combinations(range(4), 2)
    check(read("Run 1\n" + "".join(f"{NAMES[i]} {NAMES[j]}\t{MATRIX[i, j]}\n" for i, j in pairs)))


def test_parquet_matrix_pairs_and_features():
    frame = pd.DataFrame(MATRIX / 7, NAMES, NAMES)
    check(read(frame.to_parquet()), matrix=MATRIX / 7)
    check(read(frame.stack().rename("km").to_frame().to_parquet()), matrix=MATRIX / 7)
    points = np.random.default_rng(0).random((4, 2), np.float32)
    table = pd.DataFrame(points, pd.Index([9, 5, 7, 1], name="plot"), ["x", "y"])
    reading = read(table.assign(code=["01", "2", "2", None]).to_parquet())
    check(reading, ["9", "5", "7", "1"], squareform(pdist(points.astype(float))))
    assert reading.dissimilarity.annotations == {"code": ["01", "2", "2", None]}


def test_parquet_that_cannot_be_read(monkeypatch):
    data = pd.DataFrame({"x": [0, 3, 9], "y": [0, 4, 1], "v": [[1], [2], [3]]}).to_parquet()
    with pytest.raises(sw.InputError, match="'v' of the Parquet file holds lists"):
        read(data)
    assert read(data, columns=["x", "y"]).dissimilarity.matrix[0, 1] == 5
    with pytest.raises(sw.InputError, match="max_unpacked_bytes="):
        read(data, max_unpacked_bytes=5)
    with pytest.raises(sw.InputError, match="Parquet file is damaged"):
        read(data[:-20])
    monkeypatch.setattr("seriwidget.core.errors.find_spec", lambda name: None)
    with pytest.raises(sw.InputError, match=r"seriwidget\[parquet\]"):
        read(data)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#NEXUS\nbegin data; matrix a ACGT; end;", "no whole DISTANCES block, only DATA"),
        ("#NEXUS\nbegin distances; dimensions ntax=3; matrix a 0 b 1 0;", "counts 3 taxa"),
        ("DIMENSION: 2\nEDGE_WEIGHT_TYPE: GEO\n", "TSPLIB's distances of type 'GEO'"),
        ("DL N=3 FORMAT=EDGELIST1\nDATA:\n1 2 4\n2 3 5\n", "UCINET"),
        ("DL NR=2 NC=3\nDATA:\n1 2 4\n2 3 5\n", "UCINET"),
        ("%%MatrixMarket matrix array complex general\n1 1\n1 2\n", "Matrix Market"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 5\n", "outside"),
        ("4\tlabelled\na\nb\t1\nc\t2\t3\n", "Orange file counts 4"),
        ("1: a 100.00 5.00 7.00\n2: b 5.00 100.00 9.00\n", "Clustal square matrix of 2"),
        ("##fileformat=VCFv4.2\n#CHROM\tPOS\n1\t10\n1\t20\n", "VCF"),
        (">a 1\nACGTACGTACGT\n>b 2\nACGTACGTACGA\n", "FASTA"),
        ("*Vertices 3\n*Edges\n1 2 5\n2 3 1\n", "Pajek"),
        ("nodes 4\nscale 10\n0 1 2\n1 7 3\n5 2 1\n9 9 4\n", "lines above its numbers"),
        ("0.5 1.2 3.1 4.4\n1.5 2.5 3.5 1.0\n2.2 7.1\n0.1 0.2 0.3 0.4\n1 2 3 5\n", "line 3 differs"),
        ("source,target\n1,2\n1,3\n2,3\n", "edges without values"),
        ("a b {'weight': 3}\na c {'weight': 1}\n", "networkx"),
        ("x\ty\ncontinuous\tdiscrete\n\tclass\n1\t2\n", "Orange"),
        ("NAME: x\nDIMENSION: 2\nTOUR_SECTION\n1\n2\n-1\n", "TSPLIB"),
    ],
)
def test_a_file_is_refused_for_what_it_is(text, cause):
    with pytest.raises(sw.InputError, match=cause):
        read(text)


@pytest.mark.parametrize("row", ["{} {} , {}.5", "{} {};{},5", '"{} {} ",{}.5', "{} {}\t{}.5"])
@pytest.mark.parametrize("size", [3, 45])
def test_raxml_saved_again_by_a_spreadsheet(row, size):
    rows = (row.format(f"s{i}", f"s{j}", j - i) for i, j in combinations(range(size), 2))
    d = sw.read("\n".join(rows).encode())
    assert d.matrix[0].tolist() == [0, *np.arange(1.5, size)]


def test_names_of_two_words_are_no_pairs():
    d = sw.read(b"Homo sapiens,1.5\nHomo erectus,2\nHomo habilis,4\n")
    assert d.names == ["Homo sapiens", "Homo erectus", "Homo habilis"]


def test_plinks_pairs_without_their_header():
    rows = (f"s{i} s{i} s{j} s{j} UN {j - i}\n" for i, j in combinations(range(65), 2))
    assert sw.read("".join(rows).encode()).matrix[0].tolist() == [*range(65)]


def test_edges_between_any_numbers_are_not_taken_for_features():
    rows = (f"{1000 + 7 * i} {1000 + 7 * j} 0.5\n" for i in range(30) for j in (i + 1, i + 2))
    with pytest.raises(sw.InputError, match="layout='pairs'"):
        sw.read("".join(rows).encode())


@pytest.mark.parametrize("options", ['triangle="upper" nodiagonal', "triangle=U nodiag"])
def test_nexus_options_in_quotes_or_cut_short(options):
    text = f"#NEXUS\nbegin distances; dimensions ntax=4; format {options} nolabels;\n"
    np.testing.assert_array_equal(
        sw.read(f"{text}matrix 2 9 7 8 6 3; end;".encode()).matrix, MATRIX
    )


def test_no_level_of_parquets_index_is_a_feature():
    table = pd.DataFrame({"site": list("abc"), "visit": [1, 2, 7], "x": [0, 3, 4]})
    d = sw.read(table.set_index(["site", "visit"]).to_parquet())
    assert d.matrix[0].tolist() == [0, 3, 4]


def test_parquets_index_may_be_saved_as_a_range(monkeypatch):
    monkeypatch.setattr("seriwidget.reading.formats.parquet._BATCH_CELLS", 4)
    years = pd.RangeIndex(2000, 2020, 5, name="year")
    d = sw.read(pd.DataFrame({"x": [1, 2, 3, 4], "y": 0}, years).to_parquet())
    assert d.names == ["2000", "2005", "2010", "2015"]
    assert d.matrix[0].tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "text",
    [
        "distance,from,to\n3,a,b\n4,c,d\n5,e,f\n",
        ",,0\n10,20,3\n30,40,4\n50,60,5\n",
        "from,to,year,distance\na,b,2001,3\nc,d,2002,4\ne,f,2003,5\n",
    ],
)
def test_headings_alone_show_pairs(text):
    assert sw.read(text.encode(), missing=9).matrix[0].tolist() == [0, 3, 9, 9, 9, 9]


def test_a_wide_list_is_known_by_its_headings():
    notes = "".join(f",note {j}" for j in range(20)), ",u" * 20
    rows = [f"r{a}{b},{a},{b},{b - a}{notes[1]}" for a, b in combinations(range(5), 2)]
    d = sw.read("\n".join([f"run,from,to,distance{notes[0]}", *rows]).encode())
    assert d.matrix[0].tolist() == [0, 1, 2, 3, 4]


def test_a_misspelt_name_does_not_make_features_of_raxml():
    rows = [f"s{i} s{j}\t0.5" for i, j in combinations(range(5), 2)]
    with pytest.raises(sw.InputError, match="missing"):
        sw.read("\n".join(["t0 t1\t0.5", *rows[1:]]).encode())


def test_two_values_after_two_words_are_not_one_with_a_decimal_comma():
    assert read_source(b"a b,1,5\na c,2,5\nb c,3,7\n").kind == "features"
