import threading
from contextlib import contextmanager
from decimal import localcontext

import flint
import pytest
import sympy
from flint import arb
from mpmath import mp

from numeric import BloodBank, InputError, InversionError, PrecisionError, invert
from numeric.arithmetic.precision import certify, working


@contextmanager
def meddling(setting):
    stop, before = threading.Event(), getattr(flint.ctx, setting)

    def meddle():
        while not stop.wait(0.003):
            setattr(flint.ctx, setting, 10)

    thread = threading.Thread(target=meddle)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()
        setattr(flint.ctx, setting, before)


@pytest.mark.parametrize("setting", ["cap", "prec"])
def test_another_thread_that_sets_flints_context_changes_no_digit(setting):
    with meddling(setting):
        found = [str(BloodBank(2, 2, threshold=1).busy_cdf("14.5", 15)) for _ in range(3)]
    assert found == ["0.999996558036336"] * 3


def test_a_precision_that_never_holds_is_refused_by_its_cause():
    def disturbed():
        flint.ctx.prec = 10
        return arb(1)

    with working(77):
        with pytest.raises(PrecisionError, match="another thread"):
            certify(disturbed, 1)
        assert flint.ctx.prec == 77


def everything():
    bank = BloodBank("2.1", 2, 10, 1)
    results = bank.outdate(40), bank.age_quantile(0.9, 25), bank.busy_cdf(2, 15), bank.modified_lt("1+1j", 3, 60)
    return [*map(repr, results), bank.transform("stage2")(2, digits=30)._mpf_]


def test_what_cannot_be_rounded_is_refused():
    with pytest.raises(PrecisionError, match="limit"):
        certify(lambda: arb(2).sqrt() ** 2 / 16, 2)


def test_results_ignore_the_callers_precision_and_leave_it_alone():
    expected = everything()
    with mp.workdps(3), flint.ctx.workprec(11), localcontext(prec=2):
        before = mp.prec, flint.ctx.prec, flint.ctx.cap
        assert everything() == expected
        for failing in (
            lambda: BloodBank(1).idle_lt(-1),
            lambda: invert(lambda z: 1 / 0, 1),
            lambda: invert(sympy.S.One, 0),
        ):
            with pytest.raises((InputError, InversionError)):
                failing()
        assert (mp.prec, flint.ctx.prec, flint.ctx.cap) == before


def test_threads_do_not_disturb_each_other():
    expected, found, before = everything(), [], (mp.prec, flint.ctx.prec)
    threads = [threading.Thread(target=lambda: found.append(everything())) for _ in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert found == [expected] * 4
    assert (mp.prec, flint.ctx.prec) == before
