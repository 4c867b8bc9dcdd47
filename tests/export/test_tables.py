import numpy as np
import pandas as pd
import pytest

import seriwidget as sw

NAMES = ["=1+1", "@cmd", "-5", 'a,"b"\nc', "Zürich"]
D = sw.Dissimilarity.from_features(np.float32([[0], [9.1], [1], [8], [20]]), names=NAMES)
GUARDED = np.array(["'=1+1", "'@cmd", *NAMES[2:]])


@pytest.fixture
def export(tmp_path):
    w = sw.SeriationWidget(D, ["+a", "b", "+a", "b", None], selection=[0, 4, 1])

    def read(table, **arguments):
        w.to_csv(tmp_path / "table.csv", table)
        return w, pd.read_csv(tmp_path / "table.csv", keep_default_na=False, **arguments)

    return read


def first_line(w, table, path):
    w.to_csv(path, table)
    return path.read_bytes().partition(b"\n")[0].decode()


@pytest.mark.parametrize("table", ["order", "selection", "labels"])
def test_the_columns_are_as_released(table, tmp_path):
    """Users' scripts rely on these. A new column may only be added at the end."""
    path, labelled = tmp_path / "table.csv", sw.SeriationWidget(D, list("ababa"))
    assert first_line(labelled, table, path) == "position,index,name,label,silhouette"
    if table != "labels":
        assert first_line(sw.SeriationWidget(D), table, path) == "position,index,name"
        assert first_line(sw.MatrixWidget(np.eye(2, 3)), table, path) == "axis,position,index,name"


def test_estimated_silhouettes_keep_their_heading(tmp_path):
    points = np.arange(6000.0)[:, None]
    w = sw.SeriationWidget(points, np.arange(6000) // 3000, order=range(6000))
    assert first_line(w, "order", tmp_path / "table.csv").endswith(",label,silhouette,estimated")


def test_the_order_has_a_row_per_position(export):
    w, table = export("order")
    assert list(table["position"]) == list(range(5))
    assert list(table["index"]) == list(w.order)
    assert list(table["name"]) == list(GUARDED[w.order])


def test_labels_keep_the_inputs_order_and_the_selection_the_plots(export):
    assert list(export("labels")[1]["label"]) == ["'+a", "b", "'+a", "b", ""]
    w, table = export("selection")
    assert list(table["index"]) == [i for i in w.order if i in (0, 1, 4)]


def test_the_matrix_is_exact(export):
    w, table = export("matrix", index_col=0)
    assert list(table.index) == list(table.columns) == list(GUARDED[w.order])
    assert np.array_equal(table.to_numpy(np.float32), w.to_frame())


def test_a_failed_export_leaves_the_old_file(tmp_path):
    (tmp_path / "table.csv").write_text("old")
    with pytest.raises(sw.InputError, match="no labels"):
        sw.SeriationWidget(D).to_csv(tmp_path / "table.csv", "labels")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]
