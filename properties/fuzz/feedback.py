"""Feedback: which judged cases are offered to the pool, and for what.

A case is offered as a novelty if it reached a new branch or has a new shape, and as an elite for
each score that `scores` gives it.

Invariant: a case on which the target crashed, hung or was invalid is never offered. Its neighbours
would mostly fail in the same way, and teach nothing.
"""

from collections.abc import Hashable, Iterator

from wrm.comparisons import Number
from wrm.model import Problem
from wrm.problems.sequences.course import DecisionCounts
from wrm.properties.editing.traps import Trap
from wrm.properties.fuzz import comparison_scores, scores, tuning
from wrm.properties.fuzz.evaluation import Evaluation
from wrm.properties.fuzz.pool import Entry, Novelty
from wrm.properties.judging.judge import Judgement
from wrm.properties.judging.promise import Promise
from wrm.properties.judging.trial import Trial
from wrm.properties.results.findings import Rivalry


class Feedback:
    """Remembers the shapes that one search has seen. `rival` is the target given with --against."""

    def __init__(self, promise: Promise, rival: Trial | None) -> None:
        self._promise = promise
        self._rival = rival
        self._shapes: set[Hashable] = set()

    def entries(self, evaluation: Evaluation, rivalry: Rivalry) -> Iterator[Entry]:
        """What to offer to the pool. A comparison with the rival is counted in `rivalry`."""
        candidate, judgement, trap, reached_new_branch, by_name = evaluation
        # No edit can start from the empty case.
        if judgement is None or not candidate.case.size.extent:
            return
        if trap is None and (judgement.doubt or judgement.fault):
            return
        case = candidate.case
        is_quick_to_judge = not judgement.doubt and case.size.extent <= tuning.LARGE
        if is_quick_to_judge:
            shape = _shape(case, judgement)
            if reached_new_branch or shape not in self._shapes:
                self._shapes.add(shape)
                yield Novelty(case, reached_new_branch)
        for sides in judgement.comparisons:
            if score := by_name.get(sides.name):
                yield from comparison_scores.elites(score, sides)
        if judgement.course is not None:
            yield from scores.elites_of_course(by_name[scores.COST])
        if trap is None:
            return
        # There is no climbing towards a bound that the case has already broken.
        bound = None if judgement.fault else self._promise.bounds.get(case.directed)
        yield from scores.elites(by_name[scores.COST], bound)
        if is_quick_to_judge:
            yield from self._against_rival(case, trap, rivalry)

    def _against_rival(self, case: Problem, trap: Trap, rivalry: Rivalry) -> Iterator[Entry]:
        if self._rival and (rivals := self._rival.route(case)):
            rivalry.add(trap.taken, rivals)
            yield from scores.elites_against_rival(trap.taken, rivals)


def _shape(case: Problem, judgement: Judgement) -> Hashable:
    """A coarse description of a case and its answer: mostly the binary magnitudes of its counts."""
    if judgement.course is not None:
        return _shape_of_course(case, judgement.course.workload)
    size = case.size
    links_per_node = size.m // max(1, size.n)
    counts = (size.n, size.k, size.t, size.B - 1, links_per_node)
    optimum_class = None
    if (optimum := judgement.optimum) is not None:
        optimum_class = min(int(optimum), tuning.SHAPE_OPTIMUM).bit_length()
    answer_class = None
    if judgement.route is not None:
        answer_class = len(judgement.route.links).bit_length()
    weight_class = max(case.weights, default=1).bit_length() // tuning.SHAPE_WEIGHT_BITS
    has_zero_weight = 0 in case.weights
    magnitudes = [count.bit_length() for count in counts]
    for sides in judgement.comparisons[: tuning.SHAPE_COMPARISONS]:
        magnitudes += [_magnitude(sides.left), _magnitude(sides.right)]
    return (case.directed, *magnitudes, optimum_class, answer_class, weight_class, has_zero_weight)


def _shape_of_course(case: Problem, workload: DecisionCounts) -> Hashable:
    """What sets a sequence apart is how deep into Phase 2 it has driven the policy."""
    sizes = (case.size.n, case.size.B, workload.rescued)
    depth = (workload.most_moved, workload.most_moves_of_a_tree, workload.beyond_figure_1 > 0)
    return (case.directed, *[size.bit_length() for size in sizes], *depth)


def _magnitude(side: Number) -> int:
    """A side of a comparison stands where an algorithm's case has its optimum."""
    is_modest = -tuning.SHAPE_OPTIMUM < side < tuning.SHAPE_OPTIMUM
    return (int(side) if is_modest else tuning.SHAPE_OPTIMUM).bit_length()
