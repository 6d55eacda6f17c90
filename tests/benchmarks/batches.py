"""`make bench`: the cost of a value under a finite law of orders, in single-unit values of the same run."""

from run import best_of, in_a_new_process

from numeric import BloodBank
from numeric.measures.batches.policy import _built

LAW = "1:0.25,2:0.25,3:0.25,4:0.25"


def outdate(rate, batch):
    _built.cache_clear()
    return BloodBank(rate, rate, 40, 4, batch=batch).outdate(50)


if __name__ == "__main__":
    print("outdate at T = 4 and 50 digits, with orders of 1 to 4 units (targets at rate 15: 1000 values, 200 MB)")
    for rate in (15, 150, 1500):
        single, batches = (best_of(lambda rate=rate, batch=batch: outdate(rate, batch))[1] for batch in (None, LAW))
        call = f"BloodBank({rate}, {rate}, 40, 4, batch={LAW!r}).outdate(50)"
        memory = in_a_new_process(["from numeric import BloodBank", call])[1]
        print(f"  rate {rate:4}: {batches:6.3f} s, or {batches / single:4.0f} single-unit values; {memory:.0f} MB")
