from sympy import Dummy, Integral

from derivations import x
from proofs_check.typesetting.lettering import as_text, in_latex


def test_an_index_with_the_name_of_a_free_letter_is_told_from_it():
    index = Dummy("x")
    assert as_text(Integral(index * x, (index, 0, 2))) == "integral[x_ = 0..2](x_*x)"
    assert in_latex(Integral(index * x, (index, 0, 2))).count("{x}'") == 2
    assert "'" not in in_latex(Integral(index, (index, 0, 2)))
