from math import comb, factorial

from proofs_check.beyond.freshest import against_every_pairing, lifo_ages, pairings


def test_every_partial_matching_is_tried():
    history = list(enumerate("uuuuddd"))
    assert len(list(pairings(history))) == sum(comb(4, n) * comb(3, n) * factorial(n) for n in range(4))
    assert list(pairings(list(enumerate("ddu")))) == [()]


def test_fifo_and_a_shelf_life_do_not_pass_for_the_freshest():
    def fifo_ages(history):
        return min(pairings(history), key=lambda ages: (-len(ages), sum(age**2 for age in ages)))

    def lifo_with_a_shelf_life(history):
        return [age for age in lifo_ages(history) if age < 3]

    for policy in (fifo_ages, lifo_with_a_shelf_life):
        assert not all(instance.holds for instance in against_every_pairing(policy, 4))


def test_lifo_is_not_the_best_for_a_concave_gain():
    history = list(enumerate("uudd"))

    def gain(ages):
        return sum(9 - age**2 for age in ages)

    assert gain(lifo_ages(history)) < max(map(gain, pairings(history)))
