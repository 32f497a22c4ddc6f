"""The approximation algorithms of Wan and Liang's paper.

`solve` gives an answer. The functions under it return each intermediate result too:
`undirected.wrm_undirected` is Section 4.2, `directed.wrm_db` is Figure 4, and
`directed.wrm_d` is Figure 6.
"""

from wrm.algorithms.classics import approximate
from wrm.algorithms.directed import wrm_d, wrm_db
from wrm.algorithms.guarantees import algorithm_for
from wrm.algorithms.undirected import wrm_undirected
from wrm.errors import InputError
from wrm.model import Answer, Instance, Problem, Solution
from wrm.problems.sequences.rules import refuse_sequence
from wrm.text import show

__all__ = ["solve"]

# Each level is a few frames of Python's stack, and the ratio is best near level ln(k) / 3.
_MAX_LEVEL = 100


def solve(instance: Problem, algorithm: str = "reference", *, level: int = 2) -> Answer:
    """Solve an instance, or one of `wrm.problems`, with an approximation algorithm.

    Parameters
    ----------
    instance : Instance, or one of `wrm.problems`
    algorithm : {"reference", "klein-ravi", "wrm-db", "wrm-d", "charikar"}
        `reference` is `klein-ravi` wherever nothing is directed. It is `charikar` on a directed
        Steiner problem, and on a directed network `wrm-d`, or with weights `wrm-db`.
    level : int, default 2
        The depth of Charikar et al.'s recursion.

    Returns
    -------
    Answer
        It names the algorithm that ran, and is "no-route" exactly when there is no solution.
        `guarantees.declaration` has what it may cost.

    Raises
    ------
    InputError
        For an unknown name, a level outside 1 to 100, an algorithm for another problem or kind
        of network, or `wrm-d` with weights.

    Examples
    --------
    >>> from wrm.reductions.families import gadget_trap
    >>> solve(gadget_trap(5), "wrm-db").cost, solve(gadget_trap(5)).cost
    (4, 1)
    """
    if not isinstance(instance, Problem):
        raise InputError(f"solve needs a wrm.Instance, not {show(instance)}")
    refuse_sequence(instance)
    if type(level) is not int or not 1 <= level <= _MAX_LEVEL:
        raise InputError(f"level must be a whole number from 1 to {_MAX_LEVEL}, not {show(level)}")
    weighted = instance.carries_weights
    name = algorithm_for(algorithm, instance.kind, weighted=weighted, directed=instance.directed)

    route: Solution | None
    if not isinstance(instance, Instance):
        route = approximate(instance, level=level)
    elif name == "wrm-d":
        route = wrm_d(instance, level=level)
    else:
        run = wrm_db(instance, level=level) if name == "wrm-db" else wrm_undirected(instance)
        route = None if run is None else run.route
    if route is None:
        return Answer(status="no-route", algorithm=name, optimal=True, instance=instance)
    return Answer(
        status="routed", algorithm=name, route=route, optimal=route.cost == 0, lower_bound=0
    )
