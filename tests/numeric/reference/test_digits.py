from numeric import compare


def test_correct_digits_are_counted_and_no_row_is_skipped(tmp_path):
    results = {"0.333333": 6, "0.333334": 5, "0.33": 2, "-0.333": 0, "0": 0, "1e-400": 0, "0.3333+0.001j": 2}
    results |= dict.fromkeys(["NaN", "Inf", "-inf", "", "NA", "#DIV/0!", "1e99999999999999999999"], 0)
    (tmp_path / "mine.csv").write_text("quantity,supply,theta,value\n" + "".join(f"idle-lt,1,2,{r}\n" for r in results))
    grade = compare(tmp_path / "mine.csv", 6)
    assert [row.correct_digits for row in grade.rows] == list(results.values())
    assert len(grade.failed) == len(results) - 1
    assert grade.rows[2].relative_error == "1.0e-2"
    assert [(cause.tag, cause.failed) for cause in grade.likely_causes()] == [("too-few-digits", 1)]
