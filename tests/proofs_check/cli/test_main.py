"""What all commands share: refusals, the guard on their inputs, and the streams."""

import subprocess

import pytest

BANK = "--supply 2 --demand 2 --shelf-life 40 --threshold 4"


@pytest.mark.parametrize(
    ("arguments", "named"),
    [
        (f"value outdate {BANK} --supply -1", "supply"),
        (f"value outdate {BANK} --demand 0", "demand"),
        (f"value outdate {BANK} --shelf-life nan", "shelf-life"),
        (f"value outdate {BANK} --threshold soon", "threshold"),
        (f"value outdate {BANK} --threshold 41", "threshold"),
        (f"value outdate {BANK} --supply 1e999999999", "limit"),
        (f"value outdate {BANK} --digits 0", "digits"),
        (f"value outdate {BANK} --method magic", "method"),
        (f"value age-cdf {BANK}", "at"),
        (f"value outdat {BANK}", "did you mean 'outdate'"),
        (f"converge {BANK} --theta -1", "theta"),
        (f"simulate {BANK} --events 1e12", "limit"),
        ("check lema1", "did you mean 'lemma1'"),
        ("check lemma1 --formula lam", "lemma1.g"),
        ("compare absent.csv", "absent.csv"),
        ("reference -o nowhere/out.csv", "no folder"),
        ("plot figure4 -o out.doc", ".png"),
    ],
)
def test_bad_input_exits_2_with_one_message_that_names_it(cli, arguments, named):
    done = cli(arguments, status=2)
    assert named in done.stderr
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)


@pytest.mark.parametrize(
    "arguments",
    [
        "check eq24 --claims mine.svg --report ./mine.svg",
        "report --claims link.svg -o mine.svg",
        "plot figure7 --risk mine.svg -o link.svg",
    ],
)
def test_no_command_writes_over_its_input(cli, tmp_path, arguments):
    (tmp_path / "mine.svg").write_text("mine")
    (tmp_path / "link.svg").symlink_to("mine.svg")
    assert "would overwrite the input" in cli(arguments, status=2).stderr
    assert (tmp_path / "mine.svg").read_text() == "mine"


def test_a_console_that_is_not_utf8_is_no_obstacle(cli):
    assert r"\u03bb" in cli("value", "λ", status=2, env={"PYTHONIOENCODING": "ascii"}).stderr


@pytest.mark.parametrize(
    ("module", "arguments", "extra"),
    [("jinja2", "report", "report"), ("distributed", "reference -o a.csv --scheduler 127.0.0.1:1", "cluster")],
)
def test_a_missing_extra_gives_the_install_command(cli, tmp_path, module, arguments, extra):
    (tmp_path / f"{module}.py").write_text("raise ImportError")
    assert f'pip install ".[{extra}]"' in cli(arguments, status=2, env={"PYTHONPATH": str(tmp_path)}).stderr


def test_a_closed_pipe_ends_quietly(command):
    with subprocess.Popen([*command, "tables", "--json"], stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
