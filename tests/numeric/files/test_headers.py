"""The idle period's transform is supply / (supply + theta): 1/4 - i/4 at 1 + 2i, and 1/2 at 1."""

import pytest

from numeric import InputError, InputWarning, compare

pytestmark = pytest.mark.filterwarnings("error")


def graded(tmp_path, text, **options):
    (tmp_path / "f.csv").write_text(text, encoding="utf-8")
    return [
        (row.point["supply"], row.point["theta"], row.passed) for row in compare(tmp_path / "f.csv", **options).rows
    ]


@pytest.mark.parametrize(
    "header",
    [
        "theta_re,theta_im,value_re,value_im",
        "Re(theta),Im(theta),Re,Im",
        "Re θ,Im θ,real part,imaginary part",
        "thetaReal,thetaImag,idle_lt_real,idle_lt_imag",
        "theta (real),theta (imag),result.real,result.imag",
        "theta,theta_im,value,value_im",
    ],
)
def test_real_and_imaginary_parts_may_have_a_column_each(header, tmp_path):
    rows = "1,1,2,0.25,-2.5e-1\n1,1,0,0.5,-0.0\n1,1,,0.5,\n1,1,2,0.25,0.25\n1,1,0,0.5,nan\n"
    found = graded(tmp_path, f"supply,{header}\n{rows}", quantity="idle-lt")
    assert [row[1:] for row in found] == [("1+2j", True), ("1", True), ("1", True), ("1+2j", False), ("1", False)]


def test_parts_beside_the_whole_are_passed_over(tmp_path):
    with pytest.warns(InputWarning, match="'real', 'imag', 'Tim'"):
        text = "supply,theta,T,value,real,imag,Tim\n1,1,4,0.5,7,7,7"
        assert graded(tmp_path, text, quantity="idle-lt") == [("1", "1", True)]


def test_one_part_alone_is_no_value(tmp_path):
    with pytest.raises(InputError, match="column for value"):
        graded(tmp_path, "supply,theta,value_re\n1,1,0.5", quantity="idle-lt")


@pytest.mark.parametrize("delimiter", [",", ";", " "])
@pytest.mark.parametrize("comment", ["% made by run.m, on Monday", "%made by run.m", "%%", "% ----", "// a note"])
def test_a_comment_may_stand_anywhere_and_scales_nothing(comment, delimiter, tmp_path):
    text = "\n".join([comment, "supply,theta,idle_lt", comment, "1,1,0.5", comment, "1,3,0.25"])
    assert graded(tmp_path, text.replace(",", delimiter)) == [("1", "1", True), ("1", "3", True)]


@pytest.mark.parametrize("head", ["% supply,theta,idle_lt", "supply,theta,idle_lt\n% 1/day,1/day,-"])
def test_the_mark_of_a_comment_is_no_percent(head, tmp_path):
    assert graded(tmp_path, f"{head}\n1,1,0.5") == [("1", "1", True)]


@pytest.mark.parametrize("head", ["% idle_lt,supply,theta", "idle_lt,supply,theta\n%,1/day,1/day"])
def test_a_first_column_of_results_may_still_be_in_percent(head, tmp_path):
    assert graded(tmp_path, f"{head}\n50,1,1") == [("1", "1", True)]


def test_a_row_whose_label_starts_like_a_comment_is_not_lost(tmp_path):
    with pytest.warns(InputWarning, match="'note'"):
        found = graded(tmp_path, "note,supply,theta,idle_lt\n% a comment\n% of target,1,1,0.5\n//share/run,1,3,0.25")
    assert [theta for _, theta, _ in found] == ["1", "3"]
