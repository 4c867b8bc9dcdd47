"""Whatever carries names is matched by name."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import seriwidget as sw

pytestmark = pytest.mark.filterwarnings("error::seriwidget.Notice")

SIZE = 40
RNG = np.random.default_rng(0)
NAMES = [f"p{i}" for i in range(SIZE)]
WARDS = [f"ward {i % 5}" for i in range(SIZE)]
SHUFFLE = RNG.permutation(SIZE)
FRAME = pd.DataFrame(RNG.normal(size=(SIZE, 3)), NAMES, [*"xyz"])
D = sw.Dissimilarity.from_features(FRAME)
META = pd.DataFrame({"ward": WARDS, "patient": NAMES}).iloc[SHUFFLE].reset_index(drop=True)
EXTRA = pd.DataFrame({"ward": ["ward 9", None], "patient": ["other", None]})

TABLES = {
    "pandas": META,
    "sorted": META.sort_values("ward"),
    "more rows": pd.concat([EXTRA, META]),
    "index": META.set_index("patient"),
    "two levels": META.set_index(["patient", META.index]),
    "another index": META.set_axis([f"row {i}" for i in range(SIZE)]),
    "categories": META.astype("category"),
    "polars": pl.DataFrame(META.to_dict("list")),
    "arrow": pa.table(META.to_dict("list")),
    "lists": META.to_dict("list"),
    "series": dict(META.items()),
    "dicts": META.set_index("patient").to_dict(),
}
COLUMNS = TABLES | {
    "a series": META.set_index("patient")["ward"],
    "a dict": dict(zip(META["patient"], META["ward"], strict=True)),
}


def widget(*arguments, **traits):
    return sw.SeriationWidget(*arguments, method="Identity", cluster_method="Identity", **traits)


@pytest.mark.parametrize("kind", TABLES)
def test_annotations_are_matched_by_name(kind):
    assert D.with_annotations(TABLES[kind]).annotations["ward"] == WARDS


@pytest.mark.parametrize("kind", COLUMNS)
def test_labels_are_matched_by_name(kind):
    assert widget(D, COLUMNS[kind]).labels.tolist() == WARDS


def test_every_entry_point_matches_by_name():
    assert np.array_equal(sw.arrange(D, META, "OLO").order, sw.arrange(D, WARDS, "OLO").order)
    assert repr(sw.diagnose(D, META)) == repr(sw.diagnose(D, WARDS))
    explorer = sw.Explorer(D, META, classes=META, annotations=META, method="Identity", tab=None)
    assert explorer.labels.tolist() == explorer.annotations["class"] == WARDS
    assert explorer.annotations["ward"] == WARDS
    explorer.close()


def test_a_column_of_the_annotations_table_is_matched_as_the_table_is():
    w = widget(D, META["ward"], annotations=META)
    assert w.labels.tolist() == WARDS
    with pytest.warns(sw.Notice, match="by position"):
        w.labels = pd.Series(WARDS[::-1], name="ward")
    assert w.labels.tolist() == WARDS[::-1]
    annotated = D.with_annotations(META)
    assert np.array_equal(sw.arrange(annotated, META["ward"]).order, sw.arrange(D, WARDS).order)
    assert repr(sw.diagnose(annotated, META["ward"])) == repr(sw.diagnose(D, WARDS))
    explorer = sw.Explorer(D, annotations=META, classes=META["ward"], method="Identity", tab=None)
    assert explorer.annotations["ward"] == WARDS
    explorer.close()


@pytest.mark.parametrize("kind", ["pandas", "polars"])
def test_a_column_that_has_left_its_names_behind_gets_a_notice(kind):
    table = TABLES[kind]
    with pytest.warns(sw.Notice, match=r"by position.*table\[\[names_column, 'ward'\]\]"):
        widget(D, table["ward"])
    assert widget(D, table[["patient", "ward"]]).labels.tolist() == WARDS
    widget(D, table["ward"].to_numpy())
    widget(D.matrix, table["ward"])
    widget(D, pd.Series(WARDS))
    widget(D, pd.Series(WARDS, name="ward"), annotations={"ward": WARDS})


def test_a_sorted_table_describes_its_own_rows_whatever_its_id_column_holds():
    table = pd.DataFrame({"ward": WARDS, "id": SHUFFLE, "x": FRAME["x"].to_numpy()})
    table = table.sort_values("x")
    d = sw.Dissimilarity.from_features(table[["x"]])
    assert d.with_annotations(table).annotations["ward"] == table["ward"].tolist()


@pytest.mark.parametrize(
    ("names", "other"),
    [
        (range(1980, 2020), range(1979, 2019)),
        (range(1, 41), range(40)),
        (NAMES, [None, *NAMES[:-1]]),
        (pd.date_range("2020-01-01", periods=40), pd.date_range("2020-01-03", periods=40)),
    ],
)
def test_a_column_that_names_each_objects_predecessor_is_no_error(names, other):
    with pytest.warns(sw.Notice, match="by position"):
        d = sw.Dissimilarity(D, names).with_annotations({"ward": WARDS, "other_id": other})
    assert d.annotations["ward"] == WARDS


@pytest.mark.parametrize("gap", [None, "unknown"])
def test_a_column_of_names_with_gaps_gets_a_notice(gap):
    with pytest.warns(sw.Notice, match="by position.*'patient'"):
        D.with_annotations(META.assign(patient=META["patient"].mask(META.index < 12, gap)))


def test_numpys_dates_are_noticed_as_names():
    days = pd.date_range("2020-01-01", periods=SIZE)
    with pytest.raises(sw.InputError, match="column 'day' lacks"):
        sw.Dissimilarity(D, days).with_annotations({"ward": WARDS, "day": days.values[SHUFFLE]})


@pytest.mark.parametrize(("heading", "first"), [("id", 0), ("sampleID", 1), ("code", 1001)])
@pytest.mark.parametrize("dtype", [int, float])
def test_names_may_be_numbers(heading, first, dtype):
    d = sw.Dissimilarity(D, range(first, first + SIZE))
    table = META[["ward"]].assign(**{heading: (SHUFFLE + first).astype(dtype)})
    assert d.with_annotations(table).annotations["ward"] == WARDS


def test_ranks_that_equal_the_names_by_chance_get_a_notice():
    d, table = sw.Dissimilarity(D, range(1, SIZE + 1)), META[["ward"]].assign(rank=SHUFFLE + 1)
    with pytest.warns(sw.Notice, match=r"by position.*set_index\('rank'\)"):
        assert d.with_annotations(table).annotations["ward"] == META["ward"].tolist()
    assert d.with_annotations(table.set_index("rank")).annotations["ward"] == WARDS


@pytest.mark.parametrize(
    "other",
    [
        {"nearest": [NAMES[i] for i in (D.matrix + 9 * np.eye(SIZE)).argmin(axis=1)]},
        {"spouse": [*NAMES[:24][::-1], *[None] * 16]},
        {"patient": NAMES, "partner": NAMES[::-1]},
        {"patient": [*NAMES[:-1], "mistyped"]},
        {"patient": [name.upper() for name in NAMES]},
    ],
    ids=lambda other: "-".join(other),
)
def test_a_table_in_the_objects_order_stays_so(other):
    assert D.with_annotations({"ward": WARDS, **other}).annotations["ward"] == WARDS


def test_matched_annotations_are_not_matched_again(tmp_path):
    table = pd.DataFrame({"ward": WARDS, "partner": NAMES[::-1]}, NAMES)
    w = widget(D, annotations=table)
    w.annotations = {**w.annotations, "number": range(SIZE)}
    w.save(tmp_path / "plot")
    loaded = sw.load(tmp_path / "plot").annotations
    assert (loaded["ward"], loaded["number"]) == (WARDS, list(range(SIZE)))
    table.join(FRAME).to_csv(tmp_path / "table.csv")
    assert sw.read(tmp_path / "table.csv").annotations["ward"] == WARDS


@pytest.mark.parametrize(
    ("table", "words"),
    [
        (META.replace("p3", "p_3"), "column 'patient' lacks 'p3', and has 'p_3'"),
        (META.replace("p3", "p4"), "lacks 'p3'"),
        (META[META["patient"] != "p3"], "lacks 'p3'"),
        (pd.concat([META, META[META["patient"] == "p3"]]), "repeats 'p3'"),
        (META.assign(patient=META["patient"].str.upper() + " "), "lacks 'p0'.*has 'P"),
        (META.assign(partner=NAMES[::-1]), "several columns.*set_index"),
    ],
)
def test_names_that_cannot_be_matched_are_refused(table, words):
    w = widget(D, WARDS, annotations={"ward": WARDS})
    for trait in ("annotations", "labels"):
        with pytest.raises(sw.InputError, match=words):
            setattr(w, trait, table)
    assert w.labels.tolist() == w.annotations["ward"] == WARDS


def test_a_few_names_in_other_rows_get_a_notice():
    table = {"ward": WARDS, "patient": [f"p{i + 30}" for i in range(SIZE)]}
    with pytest.warns(sw.Notice, match="by position.*'patient'"):
        D.with_annotations(table)


def test_a_dict_needs_names_or_indices():
    assert widget([1, 2, 3], {2: "c", 0: "a", 1: "b"}).labels.tolist() == [*"abc"]
    with pytest.raises(sw.InputError, match="objects have no names"):
        widget([1], {"a": 1, "b": 2})


def test_masks_colours_and_weights_are_matched_by_name():
    mask = COLUMNS["a series"] == "ward 0"
    assert D.subset(mask).names == NAMES[::5]
    assert widget(D, selection=mask).selection.tolist() == list(range(0, SIZE, 5))
    with pytest.raises(sw.InputError, match="lacks 'p3'"):
        D.subset(mask.rename({"p3": "other"}))
    matrix = sw.MatrixWidget(FRAME.T, "Mean", column_selection=mask)
    assert matrix.column_selection.tolist() == list(range(0, SIZE, 5))
    assert widget(D, WARDS, colors=pd.Series({"ward 3": "#123456"})).colors["ward 3"] == "#123456"
    weighted = sw.Dissimilarity.from_features(FRAME, w=pd.Series({"z": 1, "x": 0, "y": 0}))
    np.testing.assert_allclose(weighted.matrix[0], abs(FRAME["z"] - FRAME["z"].iloc[0]))


def test_a_polars_table_of_mixed_features_has_names_to_match():
    table = pl.DataFrame({"patient": NAMES, "x": range(SIZE), "sex": [*"fm"] * (SIZE // 2)})
    assert widget(table, META, metric="gower").labels.tolist() == WARDS


def test_an_arrow_table_keeps_the_index_of_the_frame_it_came_from():
    frame = FRAME.set_axis(SHUFFLE + 500)
    d = sw.Dissimilarity.from_features(pa.table(frame))
    assert d.names == [*map(str, frame.index)]
    assert np.array_equal(d, D)


@pytest.mark.parametrize("kind", [sw.SeriationWidget, sw.Explorer])
def test_new_data_inherits_by_name_only(kind):
    w = kind(FRAME.iloc[:4], [*"abcd"], annotations={"n": [0, 1, 2, 3]}, selection=[0, 2])
    w.order, colors = [3, 2, 1, 0], w.colors
    w.data = FRAME.iloc[[2, 9, 1, 8]]
    assert w.labels.tolist() == ["c", None, "b", None]
    assert (w.annotations["n"], w.selection.tolist()) == ([2, None, 1, None], [0])
    assert (w.method, w.colors["c"]) == ("auto", colors["c"])
    w.order = [1, 3, 2, 0]
    w.data = FRAME.iloc[[1, 2, 8], :2]
    assert (w.labels.tolist(), w.order.tolist()) == (["b", "c", None], [2, 0, 1])
    w.data = FRAME.iloc[20:23].assign(more=0)
    assert (w.labels, w.annotations, len(w.selection), w.method) == (None, {}, 0, "auto")
    w.close()


def test_a_data_matrix_keeps_orders_and_selections_by_name():
    w = sw.MatrixWidget(FRAME.iloc[:4], "Mean", selection=[0], column_selection=[0])
    w.update(row_order=[3, 1, 0, 2], column_order=[1, 2, 0])
    w.data = FRAME.iloc[[2, 3, 0, 1], [2, 0, 1]]
    assert w.data.index[w.row_order].tolist() == ["p3", "p1", "p0", "p2"]
    assert w.data.columns[w.column_order].tolist() == [*"yzx"]
    assert (w.selection.tolist(), w.column_selection.tolist()) == ([2], [1])
    w.data = FRAME.iloc[3:7]
    assert w.row_order.tolist() == sw.MatrixWidget(w.data, "Mean").row_order.tolist()
    assert (w.selection.tolist(), w.column_selection.tolist()) == ([], [0])
