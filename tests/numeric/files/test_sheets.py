"""A file as people save it gives the same rows as a clean one, or a message with its line."""

import os
import re
import zipfile

import openpyxl
import pytest

from numeric import InputError, compare, write_reference
from numeric.errors import InputWarning
from numeric.files.atomic import protecting, replacing

pytestmark = pytest.mark.filterwarnings("ignore::numeric.InputWarning")
CLEAN = """quantity,supply,demand,shelf_life,threshold,at,value
outdate,2.5,2,40,4,,0.20123
age-cdf,1.5,2,10,fifo,1.25,1.5e-03
"""
GREEK = CLEAN.replace("supply,demand,shelf_life,threshold", "λ,μ,γ,T")
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
SAVED = {
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": GREEK.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-be"),
    "western code page": CLEAN.replace("demand", "µ").encode("cp1252"),
    "greek code page": GREEK.encode("cp1253"),
    "japanese code page": GREEK.encode("cp932"),
    "old mac": CLEAN.replace("\n", "\r").encode(),
    "decimal commas": ("sep=;\n" + EUROPEAN).encode(),
    "quoted decimal commas": "\n".join(",".join(f'"{c}"' for c in row.split(";")) for row in EUROPEAN.split()).encode(),
    "headers": CLEAN.replace(
        "quantity,supply,demand,shelf_life", " QUANTITY , Lambda,Demand (per day),Shelf Life"
    ).encode(),
    "reordered": "\n".join(",".join(reversed(row.split(","))) for row in CLEAN.split()).encode(),
    "title and blanks": ("My results, by quantity\n\n" + CLEAN.replace("\n", "\n,,,,,,\n\n")).encode(),
    "fenced": f"```csv\n{CLEAN}```\n".encode(),
    "fortran": CLEAN.replace("1.5e-03", "1.5D-03").encode(),
    "percent": CLEAN.replace("0.20123", "20.123%").encode(),
    "percent header": CLEAN.replace("value", "value (%)").replace("0.20123", "20.123").replace("e-03", "e-01").encode(),
    "percent in both": CLEAN.replace("value", "Value_pct").replace("0.20123", "20.123%").replace("-03", "-01").encode(),
    "per mille": CLEAN.replace("value", "value (per 1000)").replace("0.20123", "201.23").replace("e-03", "").encode(),
    "units": CLEAN.replace("value\n", "value\n,1/day,per day,d,[days],days,-\n").encode(),
    "si units": CLEAN.replace("value\n", "value\n,[1/d],bags/day,d,d,d,1\n").encode(),
    "percent unit": b"quantity supply demand shelf_life threshold at value\n# - 1/d 1/d d d d %\n"
    b"outdate 2.5 2 40 4 NA 20.123\nageCdf 1.5 2 10 fifo 1.25 0.15\n",
    "markdown": CLEAN.replace("value\n", "value\n" + "---," * 6 + "--:\n").replace(",", " | ").encode(),
    "spaces under a title": (
        "Each value, by quantity and supply\n" + CLEAN.replace(",,", ",NA,").replace(",", "  ")
    ).encode(),
    "r": b'"","X","quantity","supply","demand","shelf.life","threshold","at","value"\n'
    b'"1",1,"outdate",2.5,2,40,"4",NA,0.20123\n"2",2,"age-cdf",1.5,2,10,"fifo",1.25,0.0015\n',
    "pandas": b",quantity,supply,demand,shelf_life,threshold,at,value,k,note\n"
    b'0,outdate,2.5,2.0,40,4,,0.20123,,"a, b"\n1,age_cdf,1.5,2.0,10,FIFO,1.25,0.0015,,\n',
}


def graded(path, content=None, **options):
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [(row.point, float(row.value)) for row in compare(path, **options).rows]


EXPECTED = [
    ({"quantity": "outdate", "supply": "2.5", "demand": "2", "shelf_life": "40", "threshold": "4"}, 0.20123),
    (
        {"quantity": "age-cdf", "supply": "1.5", "demand": "2", "shelf_life": "10", "threshold": "fifo", "at": "1.25"},
        0.0015,
    ),
]


def workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    return book


@pytest.mark.parametrize("form", SAVED)
def test_every_way_of_saving_reads_alike(form, tmp_path):
    assert graded(tmp_path / "file.csv", SAVED[form]) == EXPECTED


def test_a_workbook_reads_alike(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("results")
    for row in (["Results"], [], *(row.split(",") for row in CLEAN.split())):
        sheet.append([float(cell) if cell[:1].isdigit() else cell or None for cell in row])
    book.save(tmp_path / "file.xlsx")
    assert graded(tmp_path / "file.xlsx") == EXPECTED


def test_the_two_thetas_are_told_apart(tmp_path):
    rows = graded(tmp_path / "f.csv", "quantity,λ,μ,γ,T,ϑ,θ,value\nmean-age-days,1,1,2,2,7,9,1\nidle-lt,1,,,,7,9,1\n")
    assert (rows[0][0]["initial_age"], rows[1][0]["theta"]) == ("7", "9")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no rows"),
        (CLEAN.split()[0], "no rows"),
        (CLEAN.replace("value", "mine"), "column for value"),
        (CLEAN.replace("at,", "supply,"), "line 1.*both mean supply"),
        (CLEAN.replace("2.5", "2,5"), "line 2: 8 cells"),
        (CLEAN.replace("2.5", "two"), "line 2: supply"),
        (CLEAN.replace("outdate", "outdat"), "line 2.*did you mean 'outdate'"),
        (CLEAN.replace("1.25", "NA"), "line 3.*needs a value for at"),
        (CLEAN.replace(",40,", ',"1,234",'), "line 2.*thousands"),
        (EUROPEAN.replace(";40;", ";1.234;"), "line 2.*thousands"),
        (CLEAN.replace("0.20123", '"0.20123'), "line 2.*not closed"),
        (CLEAN.replace("value", "vlaue"), "line 1 has 'quantity', 'supply'.*Is 'vlaue' meant as value"),
        ("supply,theta,value\n1,1,0.5", "column for quantity.*--quantity"),
        ("1 1 0.5\n", "line 1 has '1', '1', '0.5'.*--columns"),
        (CLEAN.replace("at,", "intial_age,"), "line 1.*'intial_age'; did you mean 'initial_age'"),
        ("supply,theta,idle_lt,busy_ltt\n1,1,0.5,1", "did you mean 'busy-lt'"),
        (CLEAN.replace("value", "value (x1000)"), "line 1.*scaled"),
        (CLEAN.replace("supply", "supply (per hour)").replace("threshold", "T [days]"), "same unit of time"),
        (CLEAN.replace(",", " "), "line 2: 6 cells"),
        ("supply theta idle_lt\n7 1 0.5 0.1\n9 1 0.5 0.1", "line 2: 4 cells"),
        ("supply,theta,idle_lt\n1,1,0,5\n2,2,0,5", "line 2: 4 cells"),
        ("supply;theta;idle_lt\n1;(1,2);0,5", "line 2.*complex number or"),
        (CLEAN.replace("2.5", '"2,5 kg"'), "line 2: supply.*'2,5 kg'"),
        ('[{"supply": 1, "theta": 1, "idle_lt": 0.5},\n{"supply": 1', "not valid JSON, at line 2"),
        (b"\x89PNG\r\n\x1a\n\x00\x00\xff", "header"),
    ],
    ids=range(25),
)
def test_a_doubtful_file_is_refused_with_its_line(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        graded(tmp_path / "file.csv", content)


def test_the_user_can_settle_a_doubtful_mark(tmp_path):
    content = "quantity;supply;theta;value\nidle-lt;1,234;1;1\n"
    assert graded(tmp_path / "f.csv", content, decimal="comma")[0][0]["supply"] == "1.234"
    assert graded(tmp_path / "f.csv", content, decimal="point")[0][0]["supply"] == "1234"


def test_the_quantity_may_be_an_option_but_may_not_contradict_the_file(tmp_path):
    assert graded(tmp_path / "f.csv", "supply,theta,value\n1,3,0.25", quantity="idle_lt")[0][0]["quantity"] == "idle-lt"
    with pytest.raises(InputError, match=r"line 3.*'age-cdf'"):
        graded(tmp_path / "f.csv", CLEAN, quantity="outdate")


def test_every_ignored_column_is_named(tmp_path):
    with pytest.warns(InputWarning, match="columns 'start', 'supply2', 'number 6'$"):
        graded(tmp_path / "f.csv", "supply,start,theta,supply2,idle_lt,\n1,2,3,4,5,6")
    with pytest.warns(InputWarning, match="seems to number the rows"):
        graded(tmp_path / "f.txt", "supply theta idle_lt\n1 1 1 0.5")
    with pytest.raises(InputError, match="4 cells"):
        graded(tmp_path / "f.txt", "1 1 1 0.5", columns="supply,theta,idle-lt")


def test_a_workbooks_numbers_are_numbers_whatever_its_text_is(tmp_path):
    book = workbook(["supply", "theta", "idle-lt (%)"], [1.125, "1,125", 50], [1, 1, 0.5])
    book.active["C3"].number_format = "0.0%"
    book.save(tmp_path / "f.xlsx")
    rows = graded(tmp_path / "f.xlsx", decimal="comma")
    assert (rows[0][0]["supply"], rows[0][0]["theta"], rows[0][1], rows[1][1]) == ("1.125", "1.125", 0.5, 0.5)


@pytest.mark.parametrize(("stored", "accepted"), [("", False), ("0", False), ("2", True)])
def test_a_formula_counts_only_with_a_stored_value(stored, accepted, tmp_path):
    book = workbook(["supply", "theta", "idle-lt"], [1, 1, 0.5], ["=1+1"] * 3)
    book.save(tmp_path / "bare.xlsx")
    with zipfile.ZipFile(tmp_path / "bare.xlsx") as old, zipfile.ZipFile(tmp_path / "f.xlsx", "w") as new:
        for name in old.namelist():
            new.writestr(name, re.sub(rb"<v ?/>|<v></v>", f"<v>{stored}</v>".encode(), old.read(name)))
    if accepted:
        assert [value for _, value in graded(tmp_path / "f.xlsx")] == [0.5, 2]
    else:
        with pytest.raises(InputError, match=r"line 3: supply is the formula '=1\+1'"):
            compare(tmp_path / "f.xlsx")


@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_input_is_not_overwritten_under_another_name(link, tmp_path):
    (tmp_path / "grid.csv").write_text(CLEAN)
    link(tmp_path / "grid.csv", tmp_path / "out.csv")
    with pytest.raises(InputError, match="overwrite the input"):
        write_reference(tmp_path / "out.csv", tmp_path / "grid.csv")
    with pytest.raises(InputError), protecting([tmp_path / "out.csv"]), replacing(tmp_path / "grid.csv"):
        pass
    assert (tmp_path / "grid.csv").read_text() == CLEAN


def test_a_grid_may_be_a_table_in_memory(tmp_path):
    write_reference(tmp_path / "out.csv", ({"supply": 1, "theta": n} for n in (1, 3)), 2, quantity="idle-lt")
    assert [value for _, value in graded(tmp_path / "out.csv")] == [0.5, 0.25]
    for output, grid in ((None, None), (tmp_path / "out.csv", 3)):
        with pytest.raises(InputError):
            write_reference(output, grid)
