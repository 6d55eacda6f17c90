import os
import subprocess
import sys
import time

import pytest

from numeric import InputError, compare, write_reference


@pytest.mark.skipif(os.name != "posix", reason="it sends SIGINT")
def test_the_largest_grid_starts_at_once_and_says_that_it_resumes(grid):
    axes = "supply = {from = 1, to = 1000000, step = 1}\ndemand = {from = 1, to = 10, step = 1}"
    grid.write_text(f'quantity = "transferred"\nthreshold = 1\n{axes}')
    heeded = "import signal; signal.signal(2, signal.default_int_handler); import proofs_check.__main__"
    command = [sys.executable, "-c", heeded, "reference", "--grid", grid, "-o", "out.csv", "--workers", "1"]
    with subprocess.Popen(command, cwd=grid.parent, stderr=subprocess.PIPE, text=True) as process:
        for _ in range(600):
            if started := any(journal.stat().st_size for journal in grid.parent.glob("*.partial")):
                break
            time.sleep(0.1)
        process.send_signal(2)
        assert "the same command resumes" in process.stderr.read()
    assert (started, process.returncode) == (True, 130)


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_what_is_written_passes_its_own_grader_at_every_digit(axes, tmp_path, suffix, monkeypatch):
    if suffix == "json":  # Once in workers, and once in this process.
        monkeypatch.setattr("numeric.reference.computing._WORTH_A_WORKER", 1000)
    write_reference(tmp_path / f"out.{suffix}", axes, 30)
    assert compare(tmp_path / f"out.{suffix}", 30).passed
    assert not compare(tmp_path / f"out.{suffix}", 33).passed


def test_an_interrupted_sweep_resumes_with_nothing_lost(axes, tmp_path):
    def interrupt(done, total):
        if done == 70:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        write_reference(tmp_path / "out.json", axes, progress=interrupt)
    (journal,) = tmp_path.glob("*.partial")
    with journal.open("ab") as file:
        file.write(b'{"quantity": "torn')
    assert write_reference(tmp_path / "out.json", axes, digits=20).resumed == 0
    assert write_reference(tmp_path / "out.json", axes).resumed == 70
    write_reference(tmp_path / "whole.json", axes)
    assert (tmp_path / "out.json").read_bytes() == (tmp_path / "whole.json").read_bytes()
    assert not journal.exists()


def test_a_failing_point_sinks_nothing_and_its_text_is_no_formula(tmp_path, rows_of):
    (tmp_path / "grid.csv").write_text(
        'quantity,supply,theta\n=1+1,@A1,"x;=2"\nidle-lt,-2+A1,1\nidle-lt,1,-2+1j\nidle-lt,1,-3\n'
    )
    sweep = write_reference(tmp_path / "out.csv", tmp_path / "grid.csv", 2)
    rows = rows_of(tmp_path / "out.csv")
    assert (sweep.points, sweep.failed) == (4, 2)
    assert [row["value"] for row in rows] == ["", "", "(-0.50-0.50j)", "-0.50"]
    assert [rows[0]["quantity"], rows[0]["supply"], rows[0]["theta"], rows[1]["supply"]] == [
        "'=1+1",
        "'@A1",
        "x;'=2",
        "'-2+A1",
    ]


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (lambda _: "quantity = [", "grid.toml"),
        (lambda text: text + "suply = 1", "did you mean 'supply'"),
        (lambda text: text.replace("step = 1}", "step = 1e-9}"), "limit"),
    ],
    ids=range(3),
)
def test_a_bad_grid_is_refused_before_anything_is_written(axes, changed, message):
    axes.write_text(changed(axes.read_text()))
    with pytest.raises(InputError, match=message):
        write_reference(axes.with_name("out.csv"), axes)
    assert list(axes.parent.iterdir()) == [axes]
