import pickle

from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.paper.formulas import parse
from proofs_check.typesetting.display import display
from proofs_check.typesetting.typeset import Display


def test_a_display_made_on_demand_pickles_as_plain_data():
    shown = display(CLAIMS["eq52"])
    copy = pickle.loads(pickle.dumps(shown))
    assert type(copy) is Display and copy == shown and shown == copy and hash(copy) == hash(shown)
    assert parse(copy.corrected.text) == CLAIMS["eq52"].corrected


def test_a_comparison_of_cases_is_written_with_and_and_or():
    assert not any("ITE" in each.text + each.latex for each in display(CLAIMS["theorem1.sandwich"]).relations)
