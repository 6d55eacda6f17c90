from numeric import write_reference


def test_axes_are_crossed_exactly_and_only_where_they_matter(axes, tmp_path, rows_of):
    assert write_reference(tmp_path / "out.csv", axes, 10).points == 3 * 4 * (1 + 9)
    wanted = {"quantity": "outdate", "supply": "2", "threshold": "fifo"}
    assert [row["value"] for row in rows_of(tmp_path / "out.csv") if wanted.items() <= row.items()] == ["0.04761904762"]
