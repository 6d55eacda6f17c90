"""A file as people save it gives the same rows as a clean one, or a message with its line."""

import openpyxl
import pytest

from numeric import InputError, compare, limits
from numeric.files.atomic import replacing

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
    "fortran": CLEAN.replace("1.5e-03", "1.5D-03").encode(),
    "percent": CLEAN.replace("0.20123", "20.123%").encode(),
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
        (b"\x89PNG\r\n\x1a\n\x00\x00\xff", "header"),
    ],
    ids=range(12),
)
def test_a_doubtful_file_is_refused_with_its_line(content, message, tmp_path):
    with pytest.raises(InputError, match=message):
        graded(tmp_path / "file.csv", content)


def test_the_user_can_settle_a_doubtful_mark(tmp_path):
    content = "quantity;supply;theta;value\nidle-lt;1,234;1;1\n"
    assert graded(tmp_path / "f.csv", content, decimal="comma")[0][0]["supply"] == "1.234"
    assert graded(tmp_path / "f.csv", content, decimal="point")[0][0]["supply"] == "1234"


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        compare(tmp_path / "big.csv")


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "kept.txt"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"new")
        raise KeyboardInterrupt
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("kept.txt", "old")]
