"""`wrm.claim`, `wrm.at_most` and `wrm.equal`, with no search around them."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest

import wrm
from wrm.claiming import claim_of, evaluate
from wrm.comparisons import Sides
from wrm.declaration import declared_by

INF, NAN = math.inf, math.nan


def holds(relation, *arguments, **options):
    try:
        relation(*arguments, **options)
    except AssertionError:
        return False
    return True


def outcome_of(body):
    return evaluate(claim_of(wrm.claim()(body)), None)


@pytest.mark.parametrize(
    ("left", "right", "is_at_most", "is_equal"),
    [
        (1, 2, True, False),
        (10**30 + 1, 10**30, False, False),
        (np.int64(2**62 + 1), np.int64(2**62), False, False),
        (Fraction(10**9 + 1, 10**9), 1, False, False),
        (Decimal("0.1"), Fraction(1, 10), True, True),
        (0.1 + 0.2, 0.3, True, True),
        (np.float32(0.1), 0.1, True, True),
        (np.array(3), 3, True, True),
        (1.000002, 1, False, False),
        (-1.0, -1.0000005, True, True),
        (2e-9, 1e-9, False, False),
        (1e-9, 0, True, True),
        (1e-5, 0, False, False),
        (10**400, 1.0, False, False),
        (INF, INF, True, True),
        (1e300, INF, True, False),
        (INF, 10**400, False, False),
        (-INF, 0, True, False),
        (NAN, NAN, False, False),
        (0, NAN, False, False),
    ],
)
def test_numbers_are_compared_exactly_but_for_floats(left, right, is_at_most, is_equal):
    assert holds(wrm.at_most, left, right) == is_at_most
    assert holds(wrm.equal, left, right) == is_equal


def test_a_tolerance_replaces_the_default():
    assert holds(wrm.at_most, 101, 100, tolerance=0.01)
    assert not holds(wrm.at_most, 102, 100, tolerance=0.01)
    assert not holds(wrm.equal, 0.1 + 0.2, 0.3, tolerance=0)
    with pytest.raises(ValueError, match="tolerance must be"):
        wrm.at_most(1, 2, tolerance=-1)


def test_only_equal_takes_what_is_no_number():
    assert holds(wrm.equal, None, None)
    assert not holds(wrm.equal, None, 3)
    with pytest.raises(TypeError, match='assume="feasible"'):
        wrm.at_most(None, 3)
    with pytest.raises(TypeError, match="label must be a string"):
        wrm.at_most(1, 2, 0.01)


@pytest.mark.parametrize(
    "rising",
    [
        [(0, INF), (0, 5), (0, 0), (1, 10**20), (1, 3), (20, 30), (7, 7), (8, 7), (INF, 7)],
        [(-9, 0), (-1, 0), (0, 0), (1, 0), (2, 0), (NAN, 0)],
        [(-9, 3), (0, 3), (1, 3), (3, 3), (4, 3)],
        [(-9, -3), (-4, -3), (-3, -3), (-2, -3)],
    ],
)
def test_nearness_rises_towards_failure_and_passes_one_there(rising):
    comparisons = [Sides("at most", left, right) for left, right in rising]
    values = [each.nearness for each in comparisons]
    assert values == sorted(set(values))
    assert all(map(math.isfinite, values))
    assert [value <= 1 for value in values] == [each.holds for each in comparisons]


def test_a_label_in_a_loop_keeps_its_nearest_and_each_unlabelled_line_its_own():
    def body(case):
        for left in (1, 9, 4):
            wrm.at_most(left, 10, "loop")
        wrm.at_most(1, 2)
        wrm.equal(3, 3)

    outcome = outcome_of(body)
    assert [(each.label, each.left) for each in outcome.comparisons] == [
        ("loop", 9),
        ("", 1),
        ("", 3),
    ]
    assert outcome.failure is None


def test_a_failure_is_plain_data():
    def body(case):
        wrm.at_most(1, 2, "gap")
        wrm.at_most(np.int64(3), Fraction(5, 2), "gap")

    outcome = pickle.loads(pickle.dumps(outcome_of(body)))
    assert outcome.failure.message == "gap: 3 is not at most 5/2"
    assert outcome.comparisons == (outcome.failure.comparison,)
    assert type(outcome.failure.comparison.left) is int


def test_an_assertion_or_a_false_value_refutes_and_other_exceptions_go_through():
    def asserts(case):
        assert case, "no case"

    assert outcome_of(asserts).failure.message.startswith("no case (test_claiming.py, line")
    assert "test_claiming.py" in outcome_of(lambda case: wrm.equal(None, 1)).failure.cause
    assert outcome_of(lambda case: np.int64(2) <= 1).failure.message == "it returned False"
    assert outcome_of(lambda case: np.arange(3) <= 1).failure.message == "it returned False"
    assert outcome_of(lambda case: np.arange(3) <= 2).failure is None
    assert outcome_of(lambda case: 0).failure is None
    with pytest.raises(ZeroDivisionError):
        outcome_of(lambda case: 1 / 0)


def test_arrays_are_equal_as_wholes():
    assert outcome_of(lambda case: wrm.equal(np.arange(2), [0, 1])).failure is None
    failure = outcome_of(lambda case: wrm.equal(np.arange(2), np.zeros(2))).failure
    assert "is not equal to" in failure.message


def test_a_failure_of_assert_correct_is_placed_in_the_claim():
    case = wrm.Instance(links=[(0, 1)], source=0, destinations=[1])
    outcome = outcome_of(lambda _: wrm.properties.assert_correct(lambda instance: None, case))
    assert outcome.failure.cause.startswith("test_claiming.py")


def test_a_case_that_is_set_aside_has_no_comparisons():
    outcome = outcome_of(lambda case: (wrm.at_most(1, 1), wrm.assume(False)))
    assert outcome == ((), None, True)


def test_a_claim_has_its_statement_and_its_terms():
    @wrm.claim("set-cover", max_nodes=9)
    @wrm.declare(assume="feasible")
    def stated(case):
        """Said first.

        Said later.
        """

    assert claim_of(stated).statement == "Said first."
    assert declared_by(stated) == {"problem": "set-cover", "max_nodes": 9, "assume": "feasible"}
    assert claim_of(wrm.claim(lambda case: None)).terms == {"problem": "wrm"}


def test_what_could_only_pass_or_means_nothing_is_refused():
    def generator(case):
        yield

    with pytest.raises(TypeError, match="no yield or async"):
        wrm.claim()(generator)
    with pytest.raises(TypeError, match="takes no bound"):
        wrm.claim(bound="opt")
    with pytest.raises(TypeError, match=r"claim\(\) got an unexpected keyword argument 'nodes'"):
        wrm.claim(nodes=3)
