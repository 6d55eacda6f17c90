import re

import pytest

from numeric import compare


def read(cell):
    (row,) = compare([{"supply": 1, "theta": 1, "idle-lt": cell}]).rows
    return row


HALVES = """
np.float64(0.5) | numpy.longdouble('0.5') | mpf('0.5') | Decimal('0.5') | Fraction(1, 2) | array([0.5])
np.complex128(0.5+0j) | tensor(0.5, dtype=torch.float64) | mpc(real='0.5', imag='0.0') | [0.5 +/- 1e-20]
0.5`20. | 5.`*^-1 | 0.5``30 | 0.5`-0.`*I | Complex[0.5, 0.] | Rational[1, 2] | 0.5 + 0. I | 5*10^-1 | 5×10⁻¹
5.000-001 | 5.0Q-1 | 0.5_dp | ( 0.5 , 0.0 ) | (5.0D-1,-0.0D0) | 0.5f | 0x1p-1 | 0x1.0p-1 | <0.5; 0> | 5e1%
5.0f-1 | 1//2 | big"0.5" | 0.5 + 0.0im | 5.0b-1 | 5.0 E-1 | #C(0.5 0) | 0.5 :+ 0.0
"""


@pytest.mark.parametrize("cell", re.split(r" \| |\n", HALVES.strip()))
def test_a_half_is_read_in_every_language(cell):
    assert read(cell).relative_error == "0"


@pytest.mark.parametrize("cell", ["1/4 - I/4", "1/4 - 2*I/8", "[0.25 +/- 1e-30] + [-0.25 +/- 1e-30]j"])
def test_a_complex_number_is_read_as_sympy_and_arb_print_it(cell):
    assert compare([{"supply": 1, "theta": "1 + 2*I", "idle-lt": cell}]).rows[0].relative_error == "0"


@pytest.mark.parametrize("cell", ["sqrt(0.25)", "0,5 approx", "********", "1-0.5", "5²", "0.5 0.5", "1/0", "(1,2,3)"])
def test_other_text_is_quoted_as_written(cell):
    assert (read(cell).problem, read(cell).diagnosis) == (f"cannot read {cell!r} as a number", "unreadable")


@pytest.mark.parametrize("cell", ["-nan(ind)", "1.#INF", "np.float64(nan)", "(NaN,NaN)", "Indeterminate", "nan+nanj"])
def test_each_word_for_a_numerical_failure_is_one(cell):
    assert read(cell).problem == "the result is not a finite number"
