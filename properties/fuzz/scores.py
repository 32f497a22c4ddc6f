"""How a judged case is scored. Only this and `comparison_scores` say what is nearly wrong.

A wrong answer gives a search no warning, but a costly one does: where the target pays more than it
must, a case nearby may make it pay more still. Such a case, with the target's solution and a
cheaper one, is a *trap*. A claim's comparisons warn in the same way, and `comparison_scores` puts
them in the same terms. A tactic sees only the `Score`, to which a trap is an optional extra.

A case is scored for several goals, and for each it competes only with the cases of its own *cell*,
which are those of about its size. That is MAP-Elites (Mouret and Clune, "Illuminating search spaces
by mapping elites", 2015): a climb that is stuck in one cell does not stop the others. The pool
keeps the best case of each cell, its *elite*, and knows nothing of what a score means.

Invariants: a higher score is worse for the target, the score of an elite is above 0, and scores
are compared only within one goal and one name.
"""

from collections.abc import Hashable, Iterator
from enum import StrEnum
from typing import Any, NamedTuple

from wrm.model import Problem, Solution
from wrm.problems.sequences.course import Course
from wrm.properties.editing.traps import Trap
from wrm.properties.fuzz import tuning
from wrm.properties.judging.bound import Bound

#: The name of an algorithm's one score. Those of a claim are the names of its comparisons.
COST = ""


class Score(NamedTuple):
    """How near a case came to one way of failing. Each measure is 0 on a dull case."""

    case: Problem
    name: str = COST
    #: How far the ratio, of the cost to the optimum or of the sides, is above that of a dull case.
    excess: float = 0.0
    #: How much of the way from a dull case to failure that is. The target fails above 1.
    progress: float = 0.0
    #: How far the difference of the two is above that of a dull case.
    gap: float = 0
    #: Whether there is a bound to break. Without one, `progress` never reaches 1.
    has_limit: bool = False
    #: An algorithm's solution beside the best one known.
    trap: Trap | None = None
    #: How near a comparison is to failing, which it does above 1, whatever is usual.
    closeness: float = 0.0
    #: What a comparison has left: its right side less its left.
    room: float = 0.0
    #: A policy's decisions.
    course: Course | None = None

    @property
    def density(self) -> float:
        """The gap for its size, which is what counts in a case that is to be copied."""
        return self.gap / (self.case.size.m + self.case.size.extent)

    @property
    def is_over_zero(self) -> bool:
        """Whether the optimum is 0, so that there is no true ratio."""
        return self.trap is not None and not self.trap.good.cost


class Goal(StrEnum):
    """What a score measures. The values are what the log calls them."""

    #: The target's cost over the optimum, or a comparison's left side over its right.
    OPTIMUM = "optimum"
    #: The target's cost over that of the rival given with --against.
    RIVAL = "rival"
    #: How much of the room between the optimum and the bound the target has used.
    BOUND = "bound"
    #: The target's cost less the optimum, for the size of the case.
    GAP = "gap"
    #: How small a case is, among those on which a comparison has about the same two sides.
    SIDES = "sides"
    #: That the optimum leaves a light-tree and comes back to it. The score is always 1.
    REENTRY = "re-entry"


class Elite(NamedTuple):
    """A scored case, which is kept for as long as it is the best of its goal and cell."""

    case: Problem
    goal: Goal
    cell: Hashable
    score: float
    #: What the score was worked out from, for the tactics that go on from an elite.
    source: Score | None = None

    @property
    def contest(self) -> tuple[Goal, str]:
        """Its goal and the name of its score. Only the elites of one contest compare."""
        return self.goal, self.source.name if self.source else COST


def score_of(trap: Trap, bound: Bound | None) -> Score:
    """An algorithm's score."""
    if trap.gap <= 0:
        return Score(trap.case, has_limit=bound is not None, trap=trap)
    return Score(
        trap.case,
        excess=excess(trap),
        progress=progress(trap, bound),
        gap=trap.gap,
        has_limit=bound is not None,
        trap=trap,
    )


def elites(score: Score, bound: Bound | None) -> Iterator[Elite]:
    """An algorithm's score for each goal in which it has one. The case keeps the `bound`."""
    trap = score.trap
    if trap is None:
        return
    if trap.case.size.extent < tuning.SMALL and _reenters_a_tree(trap.good):
        yield _for_reentry(trap.good)
    if trap.gap <= 0:
        return
    yield _for_ratio(Goal.OPTIMUM, trap)._replace(source=score)
    if bound:
        yield from _for_bound(score, trap, bound)


def score_of_course(case: Problem, course: Course) -> Score:
    """A policy's score, which is that of its worst decision: the trees moved against the fewest."""
    ratios = [ratio(moved, fewest) for moved, fewest in course.workload.costs]
    return Score(case, excess=max(ratios, default=1) - 1, course=course)


def elites_of_course(score: Score) -> Iterator[Elite]:
    """A policy's score, if it moved more trees than it had to."""
    if score.course is not None and score.excess > 0:
        case = score.case
        most_moved = min(score.course.workload.most_moved, tuning.CELL_COSTS)
        cell = (case.directed, most_moved, size_class(case))
        yield Elite(case, Goal.OPTIMUM, cell, 1 + score.excess, score)


def elites_against_rival(taken: Solution, rivals: Solution) -> Iterator[Elite]:
    """The score of a case on which the target costs more than the rival, if it does."""
    if taken.cost > rivals.cost:
        yield _for_ratio(Goal.RIVAL, Trap(taken, rivals))


def ratio(cost: int, least: int) -> float:
    """cost / least. Where `least` is 0, a number from 1 to 2 that grows with the cost."""
    if least:
        return cost / least
    return 1 + cost / (cost + tuning.HALFWAY_COST_OVER_ZERO)


def excess(trap: Trap) -> float:
    """How far a trap's ratio is above 1."""
    if trap.gap <= 0:
        return 0.0
    return ratio(trap.taken.cost, trap.good.cost) - 1


def used_up(trap: Trap, bound: Bound | None) -> float:
    """How much of the room between the optimum and the bound the target has used: 1 is all."""
    limit = bound.value(trap.case, trap.good.cost) if bound else None
    if not limit or limit <= trap.good.cost:
        return 0.0
    return float(trap.gap / (limit - trap.good.cost))


def size_class(case: Problem) -> int:
    """The cases of one class are of about one size."""
    return (case.size.extent // tuning.CELL_FIRST_EXTENT).bit_length()


def progress(trap: Trap, bound: Bound | None) -> float:
    """How near a trap is to breaking a bound, which it does above 1.

    Where no bound gives a measure, it is the excess, brought into the range from 0 to 1.
    """
    if share := used_up(trap, bound):
        return share
    return excess(trap) / (1 + excess(trap))


def _for_ratio(goal: Goal, trap: Trap) -> Elite:
    case = trap.case
    # A high ratio comes easily with a tiny optimum, which would crowd out every other case.
    cost_class = tuning.CELL_COSTS
    if case.size.extent <= tuning.LARGE:
        cost_class = min(int(trap.good.cost), tuning.CELL_COSTS)
    cell = (case.directed, cost_class, size_class(case))
    return Elite(case, goal, cell, ratio(trap.taken.cost, trap.good.cost))


def _for_bound(score: Score, trap: Trap, bound: Bound) -> Iterator[Elite]:
    share = used_up(trap, bound)
    if not share:
        return
    case = trap.case
    size = case.size
    cell_by_extent = (case.directed, size.extent.bit_length())
    cell: Hashable = cell_by_extent
    if size.extent <= tuning.SMALL:
        # A bound is often tightest at some few destinations and small trees.
        destinations = min(size.k, tuning.CELL_DESTINATIONS)
        tree_nodes = min(size.B, tuning.CELL_TREE_NODES)
        cell = (case.directed, destinations, tree_nodes)
    yield Elite(case, Goal.BOUND, cell, share, score)
    if size.extent <= tuning.LARGE:
        yield Elite(case, Goal.GAP, cell_by_extent, score.density, score)


def _reenters_a_tree(best: Solution) -> bool:
    """Whether a directed optimum leaves a light-tree and comes back to it.

    Code may pay for that tree twice, and random networks seldom need it.
    """
    instance: Any = best.instance.plain
    trees = len(best.rerouted)
    if not instance.directed or not 0 < trees < len(best.links):
        return False
    tree_into = {head: instance.arcs[tail, head] for tail, head in best.links}
    entrances = set()
    for tail, head in best.links:
        tree = tree_into[head]
        if tree and tree is not tree_into.get(tail):
            entrances.add((tail, id(tree)))
    return len(entrances) != trees


def _for_reentry(best: Solution) -> Elite:
    instance: Any = best.instance.plain
    nodes = min(len(instance.nodes), tuning.CELL_REENTRY_NODES)
    trees = min(len(best.rerouted), tuning.CELL_REENTRY_TREES)
    return Elite(best.instance, Goal.REENTRY, (nodes, trees), 1)
