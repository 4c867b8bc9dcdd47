"""Which of a table's columns are compared, and as what."""

import io

import numpy as np
import pandas as pd
import pytest

import seriwidget as sw
from seriwidget.reading.read import read_source

SIZE = 24
POINTS = pd.DataFrame(np.random.default_rng(0).random((SIZE, 4)), columns=list("abcd"))
CODES = [0, 1, 2] * (SIZE // 3)


def read(table, **arguments):
    return read_source(table.to_csv(index=False).encode(), **arguments)


def assert_measures(reading, table, metric="euclidean"):
    expected = sw.Dissimilarity.from_features(table, metric)
    np.testing.assert_allclose(reading.dissimilarity.matrix, expected.matrix)


@pytest.mark.parametrize(
    ("heading", "values"), [("target", CODES), ("Class", CODES), ("site_id", [*range(SIZE)])]
)
def test_codes_are_compared_only_on_request(heading, values):
    table = POINTS.assign(**{heading: values})
    reading = read(table)
    assert_measures(reading, POINTS)
    assert reading.dissimilarity.annotations == {heading: values}
    assert repr(heading) in reading.notices[0]
    assert_measures(read(table, columns=list(table)), table)


def test_a_measurement_is_compared_whatever_its_heading():
    table = POINTS.rename(columns={"c": "target", "d": "LIPID"})
    assert_measures(read(table), POINTS)


def test_a_first_column_of_classes_names_no_objects():
    kinds = [f"kind {code}" for code in CODES]
    table = pd.concat([pd.Series(kinds, name="variety"), POINTS], axis=1)
    reading = read(table)
    d = reading.dissimilarity
    assert (d.names, d.annotations, reading.notices) == (None, {"variety": kinds}, ())
    assert read(table, row_names=True).dissimilarity.names == kinds


@pytest.mark.parametrize("header", [True, False])
def test_true_and_false_are_one_and_zero(header):
    table = POINTS > 0.3
    reading = read_source(table.to_csv(index=False, header=header).encode(), metric="jaccard")
    assert_measures(reading, table, "jaccard")


def test_a_survey_reads_alike_as_typed_and_as_a_workbook():
    answers = pd.DataFrame(
        {
            "day": pd.date_range("2024-01-01", periods=SIZE, freq="11D"),
            "income": (POINTS.a * 9000).round(2).where(POINTS.a > 0.1),
            "share": POINTS.b.round(2),
            "member": POINTS.c > 0.5,
            "region": np.array(["north", "south", None])[CODES],
        }
    ).set_axis(pd.Index([f"R{i}" for i in range(SIZE)], name="Respondent ID"))
    survey = answers.assign(remark=[f"Remark {i}" for i in range(SIZE)])
    survey.to_excel(workbook := io.BytesIO())
    typed = survey.assign(
        income=survey.income.map("${:,.2f}".format, na_action="ignore"),
        share=survey.share.map("{:.0%}".format),
    )
    for content in (typed.to_csv().encode(), workbook.getvalue()):
        reading = read_source(content, metric="gower")
        assert_measures(reading, answers, "gower")
        assert reading.dissimilarity.annotations["day"][0] == "2024-01-01"


def test_a_number_in_a_phrase_does_not_make_spaces_the_separator():
    reading = read_source(b"id,fur,pen\na,red,Pen 1\nb,red,Pen 2\nc,grey,Pen 2\n", metric="gower")
    assert reading.dissimilarity.matrix[0].tolist() == [0, 0.5, 1]


@pytest.mark.parametrize("form", ["%d/%m/%Y", "%m/%d/%Y %H:%M", "%d.%m.%Y", "%Y/%m/%d", "%d %b %Y"])
def test_dates_are_compared_as_times_however_they_are_written(form):
    days = pd.date_range("2024-01-02", periods=SIZE, freq="11D")
    reading = read(POINTS.assign(day=days.strftime(form)), metric="gower")
    assert_measures(reading, POINTS.assign(day=days), "gower")
    assert reading.notices == ()


def test_days_and_months_are_not_guessed():
    content = b"id,x,day\na,0,01/02/2024\nb,1,02/01/2024\nc,2,03/03/2024\n"
    with pytest.raises(sw.InputError, match=r"day from the month.*annotate="):
        read_source(content, metric="gower")
    assert len(read_source(content, metric="gower", annotate=["day"]).dissimilarity) == 3


def test_accents_do_not_split_a_category_and_capitals_are_mentioned():
    content = "id,x,town\na,1,Li\xe8ge\nb,1,Lie\u0300ge\nc,1,LI\xc8GE\n".encode()
    reading = read_source(content, metric="gower")
    assert reading.dissimilarity.matrix[0].tolist() == [0, 0, 0.5]
    assert "count as different" in reading.notices[0]


def test_two_currencies_are_mentioned():
    assert "$ and €" in read_source("id,x\na,$1\nb,€2\nc,$4\n".encode()).notices[0]


def test_a_feature_that_drowns_the_others_is_mentioned():
    table = POINTS.assign(c=1000 * POINTS.c)
    assert "from 'c', " in read(table).notices[0]
    assert read(POINTS).notices == read(table, metric="euclidean").notices == ()
