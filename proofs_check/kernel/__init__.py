"""All that `proved` and `refuted` rest on, but for SymPy, FLINT and the ball arithmetic of `numeric.evaluation`.

                           .-- rules -------> Theorem ----.
    claim --- read ---> Statement                          +--> verdict
                           '-- enclosures --> Refutation -'

Read it in this order. Each part imports only those before it.

    basis/         signs, statements, scopes, and the splitting of a domain
    algebra/       whether a reduced term is 0, and which signs it can take
    terms/         for each kind of term, the rule that reduces it
    rules/         the rules that conclude a statement, each from subgoals that it forms itself
    reading.py     from a claim's expressions to a statement
    enclosures.py  a side's value at a point, with a proved error bound
    prover.py      the only maker of theorems and refutations
    verdicts.py    the verdicts, as data
    judgement.py   the only ways to earn them

The examples in its docstrings start with `from proofs_check.search.examples import *`.
"""
