import subprocess

import pytest


@pytest.mark.parametrize(("name", "file", "start"), [("figure5", "a.png", b"\x89PNG"), ("ages", "a.svg", b"<?xml")])
def test_plots_are_written_in_the_format_of_their_name(cli, tmp_path, name, file, start):
    cli(f"plot {name} -o {file}")
    assert (tmp_path / file).read_bytes().startswith(start)


def test_report_shows_progress_while_it_audits(command, tmp_path):
    with subprocess.Popen([*command, "report"], stderr=subprocess.PIPE, text=True, cwd=tmp_path) as process:
        first_line = process.stderr.readline()
        process.terminate()
    assert first_line.startswith("checks: ")
