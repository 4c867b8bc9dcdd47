"""Files as people save and type them: the clean file's result, or the argument that settles it."""

import io

import numpy as np
import openpyxl
import pytest

import seriwidget as sw
from seriwidget.reading.read import read_source

ABC = ["a", "b", "c"]
TRIANGLE = [3, 4, 5]
SQUARE = ",a,b,c\na,0,3,4\nb,3,0,5\nc,4,5,0\n"
POINTS = "id,x,y\na,0,0\nb,3,0\nc,0,4\n"


def read(text, **arguments):
    return read_source(text.encode() if isinstance(text, str) else text, **arguments)


def condensed(reading):
    matrix = reading.dissimilarity.matrix
    return matrix[np.triu_indices(len(matrix), 1)].tolist()


SAME = {
    "title with a number": "Table 1\nExported,2024\n\n" + SQUARE,
    "footnote": SQUARE + "\nSource: our survey\n",
    "Excel's separator line": "sep=;\n" + SQUARE.replace(",", ";"),
    "padding": SQUARE.replace(",", " , ").replace("\n", ",,\n") + ",,,\n",
    "capital headings": SQUARE.replace(",a,b,c", "ID,A,B,C"),
    "names last": "c,b,a,\n4,3,0,a\n5,0,3,b\n0,5,4,c\n",
    "remarks": ",a,b,c,note\na,0,3,4,ok\nb,3,0,5,\nc,4,5,0,redo\n",
    "NA above": ",a,b,c\na,NA,NA,NA\nb,3,NA,NA\nc,4,5,NA\n",
    "as R prints a dist": "  a b\nb 3\nc 4 5\n",
    "staggered upper": ",b,c\na,3,4\nb,,5\n",
    "savetxt header": "# a b c\n0 3 4\n3 0 5\n4 5 0\n",
    "spaces and decimal commas": "a b c\na 0,0 3,0 4,0\nb 3,0 0,0 5,0\nc 4,0 5,0 0,0\n",
    "other headings": SQUARE.replace(",a,b,c", ",V1,V2,V3"),
    "melted by R": '"","Var1","Var2","value"\n"1","a","b",3\n"2","a","c",4\n"3","b","c",5\n',
    "value first": "distance,from,to\n3,a,b\n4,a,c\n5,b,c\n",
    "glued PHYLIP": "3\na         \nb         3\nc         4 5\n",
    "features with a total": POINTS + "Total,3,4\n",
    "features with units": POINTS.replace("y\n", "y\n,mm,mm\n"),
    "totals": ",a,b,c,Total\na,0,3,4,7\nb,3,0,5,8\nc,4,5,0,9\nTotal,7,8,9,24\n",
    "a total in the margin": ",,a,b,c\n,a,0,3,4\n,b,3,0,5\n,c,4,5,0\nTotal,,7,8,9\n",
    "triangle with reversed columns": ",c,b,a\na,4,3,\nb,5,,\nc,,,\n",
    "row numbers before the names": ",name,a,b,c\n1,a,0,3,4\n2,b,3,0,5\n3,c,4,5,0\n",
    "stacked by pandas": ",,0\na,b,3\na,c,4\nb,c,5\n",
    "stacked and reset": "level_0,level_1,0\na,b,3\na,c,4\nb,c,5\n",
    "features with a mean": POINTS + "Mean,1,1.3\n",
    "features by year": POINTS.replace("id,x,y", "country,2019,2020"),
    "features by wavelength": POINTS.replace("id,x,y", "leaf,400.5,401.5"),
    "amounts": "id,x,y\na,$0.00,0 €\nb,($3.00),0 €\nc,$0.00,4 €\n",
    "percentages": ",a,b,c\na,0%,300%,400 %\nb,300%,0%,500%\nc,400%,500%,0\n",
    "features by quantile": POINTS.replace("id,x,y", "gene,95%,5%"),
    "pairs after a batch": "batch,p,q,d\nu,a,b,3\nu,a,c,4\nv,b,c,5\n",
    "pairs with their numbers": "one,other,distance,i,j\na,b,3,0,1\na,c,4,0,2\nb,c,5,1,2\n",
    "pairs with one note": "from,to,km,note\na,b,3,by air\na,c,4,\nb,c,5,\n",
    "features named last": "x,y,id\n0,0,a\n3,0,b\n0,4,c\n",
}


@pytest.mark.parametrize("case", SAME)
def test_same_result_as_the_clean_file(case):
    reading = read(SAME[case])
    assert (reading.dissimilarity.names, condensed(reading)) == (ABC, TRIANGLE)


@pytest.mark.parametrize(
    ("text", "names"),
    [
        (",0,1,2\n0,0,3,4\n1,3,0,5\n2,4,5,0\n", ["0", "1", "2"]),
        ("0,1,2\n0,3,4\n3,0,5\n4,5,0\n", ["0", "1", "2"]),
        ("7,0,3,4\n8,3,0,5\n9,4,5,0\n", ["7", "8", "9"]),
        ("1 2 3\n1 3 4\n2 3 5\n", ["1", "2", "3"]),
        ("id,x,y\n17,0,0\n4,3,0\n9,0,4\n", ["17", "4", "9"]),
        ("snp-dists\ta\t7\tc\na\t0\t3\t4\n7\t3\t0\t5\nc\t4\t5\t0\n", ["a", "7", "c"]),
        (",a,a.1,c\na,0,3,4\na,3,0,5\nc,4,5,0\n", ["a", "a", "c"]),
        ("\xe9,b,3\ne\u0301,c,4\nb,c,5\n", ["\xe9", "b", "c"]),
        ("3\n4\t5\n", None),
        (",0,1\n0,0,0\n1,3,0\n2,0,4\n", ["0", "1", "2"]),
        ("patient,x,y\n17,0,0\n4,3,0\n9,0,4\n", ["17", "4", "9"]),
        ("LIPID,NO\n0.5,0\n3.5,0\n0.5,4\n", None),
        (",9,4,7\n9,,,\n4,3,,\n7,4,5,\n", ["9", "4", "7"]),
        ("1.1,1.2,3\n1.1,2.1,4\n1.2,2.1,5\n", ["1.1", "1.2", "2.1"]),
        ("\t3\ns 0\ns 1\t3\ns 2\t4\t5\n", ["s 0", "s 1", "s 2"]),
        (",a,b,Total\na,0,3,4\nb,3,0,5\nTotal,4,5,0\n", ["a", "b", "Total"]),
        ("0,0\n3,0\n0,4\n", None),
        (",x1,x2\n1,0,0\n2,3,0\n3,0,4\n", ["1", "2", "3"]),
        (",sample1,sample2,sample3,sample4\na,0,0,1,1\nb,3,0,1,1\nc,0,4,1,1\n", ABC),
        ("Var1,Var2\n0.5,0\n3.5,0\n0.5,4\n", None),
        ("NA,0,0\nND,3,0\nX,0,4\n", ["NA", "ND", "X"]),
        ("state,x,y\nNA,0,0\nND,3,0\nx,0,4\n", ["NA", "ND", "x"]),
        (",5%,10%,20%\n5%,0,3,4\n10%,3,0,5\n20%,4,5,0\n", ["5%", "10%", "20%"]),
    ],
)
def test_names_are_told_from_values(text, names):
    reading = read(text)
    assert (reading.dissimilarity.names, condensed(reading)) == (names, TRIANGLE)


@pytest.mark.parametrize(
    ("text", "argument", "value", "expected"),
    [
        ("a;b;1,234\n", "decimal", ",", [1.234]),
        ("a;b;1.234\n", "decimal", ",", [1234]),
        ("3\n4\n5\n", "layout", "condensed", TRIANGLE),
        ("3\na\nb\t97.5\nc\t96\t95\n", "kind", "similarity", [2.5, 4, 5]),
        ("from,to,similarity\na,b,3\na,c,4\nb,c,5\n", "kind", "similarity", [2, 1, 0]),
        ("3\na\nb -1\nc 4 5\n", "missing", "max", [5, 4, 5]),
        ("a,b,3\na,c,4\n" + "b,c,NA\n", "missing", 9, [3, 4, 9]),
        ("1\n7 0\n", "layout", "matrix", [1, 7, 0]),
        ("a,b,75%\na,c,87.5%\nb,c,75%\n", "kind", "similarity", [0.25, 0.125, 0.25]),
        ("0,3\n9,0\n", "symmetrize", "min", [3]),
        ("x,y\n1,2\n4,6\n", "kind", "features", [5]),
        ("id,x,code\na,0,1\nb,3,2b\nc,7,3\n", "columns", ["x"], [3, 7, 4]),
        ("Москва,Тверь,3\n".encode("cp1251"), "encoding", "cp1251", [3]),
        ("Orléans,Nîmes,3\n".encode("mac_roman"), "encoding", "mac_roman", [3]),
    ],
)
def test_the_message_names_the_argument_that_settles_it(text, argument, value, expected):
    with pytest.raises(sw.InputError, match=f"{argument}="):
        read(text)
    assert condensed(read(text, **{argument: value})) == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (SQUARE.removesuffix("c,4,5,0\n"), "no row for 'c'"),
        (SQUARE.replace(",a,b,c", ",a,b,z"), "no row for 'z'"),
        ("0 1 2 3 4\n1 0 5 6 7\n2 5 0 8 9\n3 6 8 0 1\n", "4 rows of 5"),
        (POINTS.replace("a,0,0", "a,#DIV/0!,0"), "Line 2 has '#DIV/0!'"),
        (POINTS.replace("b,", '"b,'), "Line 3 opens a quotation"),
        ("a,b,3\na,c,4\nb,c,5\na,b,7\n", "both 3 and 7|both 7 and 3"),
        ("from,to,km\na,b,#REF!\na,c,4\nb,c,5\n", "Line 2 has '#REF!'"),
        ("a,b,3\na,c,4\nb,C,5\n", "'c' and 'C' are spelt almost alike"),
        ("4\na\nb 3\nc 4 5\n", "counts 4 objects"),
        ("#mega\n!Format DataType=DNA;\n#a ACGT\n", "dna data"),
        ("#mega\n#a\n#b\n#c\n3 4 5\n", "DataFormat"),
    ],
)
def test_damage_is_reported(text, cause):
    with pytest.raises(sw.InputError, match=cause):
        read(text)


def test_a_triangle_of_similarities_must_say_whether_it_has_a_diagonal():
    text = "9\n6 8\n"
    with pytest.raises(sw.InputError, match="diagonal="):
        read(text, kind="similarity")
    assert condensed(read(text, kind="similarity", diagonal=True)) == [3]
    assert condensed(read(text, kind="similarity", diagonal=False)) == [0, 3, 1]


def test_numbered_pairs_with_whole_values_are_not_features():
    pairs = [(i, j) for i in range(1, 7) for j in range(i + 1, 7)]
    reading = read("".join(f"{i} {j} {i + j}\n" for i, j in pairs))
    assert condensed(reading) == [i + j for i, j in pairs]


@pytest.mark.parametrize("first", [[2001, 2002, 2003, 2004], [4, 3, 2, 1], [9, 8, 7, 6]])
def test_a_first_column_that_counts_names_the_rows(first):
    reading = read("t,x\n" + "".join(f"{t},{i * i}\n" for i, t in enumerate(first)))
    assert (reading.dissimilarity.names, condensed(reading)[:3]) == ([*map(str, first)], [1, 4, 9])


def test_the_index_of_a_series_is_no_feature():
    assert condensed(read(",x\n209,0\n151,3\n570,7\n")) == [3, 7, 4]


def test_a_comma_after_a_numbered_name_is_no_decimal_mark():
    assert condensed(read("name,x\nsite 1,0\nsite 2,3\nsite 3,7\n")) == [3, 7, 4]


def test_grouped_digits():
    assert condensed(read('a,b,"1,234.5"\na,c,"2,000"\nb,c,3 000\n')) == [1234.5, 2000, 3000]


def test_gower_compares_text_too():
    assert condensed(read("id,x,kind\na,0,u\nb,4,u\nc,4,v\n", metric="gower")) == [0.5, 1, 0.5]


def test_a_workbook_with_two_tables_needs_a_sheet():
    book, data = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = "Notes"
    for title, value in (("old", 1), ("new", 1.234)):
        sheet = book.create_sheet(title)
        for row in ([None, 101, "b"], [101, 0, value], ["b", value, "0,0"]):
            sheet.append(row)
        sheet["B1"].number_format = sheet["A2"].number_format = "0000"
    book.save(data)
    with pytest.raises(sw.InputError, match=r"sheet='old', sheet='new'"):
        read(data.getvalue())
    reading = read(data.getvalue(), sheet="NEW")
    assert (reading.dissimilarity.names, condensed(reading)) == (["0101", "b"], [1.234])
