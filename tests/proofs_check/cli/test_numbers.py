import json
import subprocess

BANK = "--supply 2 --demand 2 --shelf-life 40 --threshold 4"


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
