import subprocess
import sys


def test_the_table_loads_neither_sympy_nor_mpmath():
    code = "import sys, numeric.evaluation.namespaces; assert not {'sympy', 'mpmath'} & sys.modules.keys()"
    subprocess.run([sys.executable, "-c", code], check=True)
