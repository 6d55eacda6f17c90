import json
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest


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


def test_list_loads_no_sympy_and_searches(cli):
    done = cli("list lemma 1", env={"PYTHONPROFILEIMPORTTIME": "1"})
    assert "lemma1.g" in done.stdout and "eq24" not in done.stdout and "sympy" not in done.stderr
    assert "no claim has" in cli("list platelets", status=2).stderr
