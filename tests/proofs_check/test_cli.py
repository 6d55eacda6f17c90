import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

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


def test_a_measure_loads_neither_sympy_nor_mpmath(command):
    log = subprocess.run(
        [command[0], "-X", "importtime", *command[1:], "value", "outdate", *BANK.split()],
        capture_output=True,
        text=True,
    )
    assert log.stdout.startswith("0.0593") and "flint" in log.stderr
    assert "sympy" not in log.stderr and "mpmath" not in log.stderr


def test_value_as_json(cli):
    record = json.loads(cli(f"value transferred {BANK} --digits 3 --json").stdout)
    assert (record["value"], record["error"], record["certified"]) == ("0.111", "0.0005", True)


def test_a_known_erratum_is_no_failure_but_a_false_formula_is(cli):
    (erratum,) = json.loads(cli("check eq52 --json").stdout)["claims"]
    assert (erratum["verdict"], erratum["counterexample"]["printed"]) == ("refuted", "1/7")
    assert "proved" in cli("check", "eq52", "--formula", erratum["corrected"]).stdout
    assert "counterexample" in cli("check", "eq52", "--formula", erratum["printed"], status=1).stdout


def test_running_out_of_time_fails(cli):
    assert "undecided" in cli("check eq24 --time-limit 0.01", status=1).stdout


def test_tables_as_json(cli):
    wanted = {"table": 2, "ratio": "1.00", "threshold": "14", "quantity": "outdate"}
    (cell,) = [cell for cell in json.loads(cli("tables --json").stdout)["cells"] if wanted.items() <= cell.items()]
    assert (cell["printed"], cell["agrees"]) == ("0.0101", True)


def test_a_console_that_is_not_utf8_is_no_obstacle(cli):
    assert r"\u03bb" in cli("value", "λ", status=2, env={"PYTHONIOENCODING": "ascii"}).stderr


@pytest.mark.parametrize(("name", "file", "start"), [("figure5", "a.png", b"\x89PNG"), ("ages", "a.svg", b"<?xml")])
def test_plots_are_written_in_the_format_of_their_name(cli, tmp_path, name, file, start):
    cli(f"plot {name} -o {file}")
    assert (tmp_path / file).read_bytes().startswith(start)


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


def children(pid):
    return [
        int(child) for task in Path(f"/proc/{pid}/task").iterdir() for child in (task / "children").read_text().split()
    ]


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().split()[2] != "Z"
    except OSError:
        return False


def eventually(condition):
    for _ in range(600):
        if found := condition():
            return found
        time.sleep(0.1)
    pytest.fail("it never happened")


@pytest.mark.skipif(
    not Path(f"/proc/{os.getpid()}/task/{os.getpid()}/children").exists(), reason="it finds the workers through /proc"
)
@pytest.mark.parametrize("how", ["SIGINT", "SIGKILL"])
def test_an_ended_audit_is_quiet_and_leaves_no_worker(how):
    heeded = [
        sys.executable,
        "-c",
        "import signal; signal.signal(2, signal.default_int_handler); import proofs_check.__main__",
    ]
    with subprocess.Popen([*heeded, "check"], stderr=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        workers = eventually(lambda: children(process.pid))
        process.send_signal(getattr(signal, how))
        assert "Traceback" not in process.stderr.read()
    assert process.returncode == (130 if how == "SIGINT" else -9)
    eventually(lambda: not any(map(alive, workers)))
