from proofs_check.auditing.catalogue import CLAIMS
from proofs_check.auditing.index import entries, stored


def test_the_stored_list_of_claims_is_current():
    assert stored() == entries(CLAIMS.values()), "run: make generated"
