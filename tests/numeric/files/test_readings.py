from pathlib import Path

import pytest

from numeric import compare

WRITTEN = Path(__file__).parents[1] / "written"


@pytest.mark.filterwarnings("ignore::numeric.InputWarning")
@pytest.mark.parametrize("path", sorted(WRITTEN.glob("*.*")), ids=lambda path: path.name)
def test_what_real_programs_write_passes(path):
    grade = compare(path, 14, columns="supply,theta,idle-lt" if "headless" in path.name else None)
    thetas = [2 + 2j, 0.5 + 2j] if "complex" in path.name else [2, 0.5]
    assert grade.passed
    assert [row.point["supply"] for row in grade.rows] == ["1.125", "2", "1"]
    assert [complex(row.point["theta"]) for row in grade.rows[:2]] == thetas
