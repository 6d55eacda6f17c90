from inspect import signature

from flint import acb

from numeric.arithmetic.precision import working
from numeric.evaluation.namespaces import BALLS, bound
from numeric.transforms import generating
from numeric.transforms.forms import chosen
from numeric.transforms.generated import FORMS


def test_the_generated_code_is_what_the_derivations_give():
    """If not, run `make generated`. SymPy may order terms differently in each run, so the code is compared by value."""

    def values(forms, key):
        code = chosen(forms, key.split(", "))
        if code is None:
            return []
        function = bound(code, BALLS)
        point = [
            3 if name == "k" else acb(len(name), place + 1) / 7
            for place, name in enumerate(signature(function).parameters)
        ]
        return [acb(value) for value in function(*point)]

    derived = dict(generating.all_forms())
    assert derived.keys() == FORMS.keys()
    with working(400):
        for name, forms in derived.items():
            for key in {*forms, *FORMS[name]}:
                for fresh, stored in zip(values(forms, key), values(FORMS[name], key), strict=True):
                    assert abs(fresh - stored) < 1e-90, (name, key)
