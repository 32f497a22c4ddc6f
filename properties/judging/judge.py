"""The one judge. Every command and every suite gets its verdict on an answer from here."""

from fractions import Fraction
from typing import Any, NamedTuple

from wrm import oracles
from wrm.comparisons import Sides
from wrm.errors import RouteError, WrmError
from wrm.formats.answer_json import StatedAnswer
from wrm.model import Answer, Problem, Solution
from wrm.model.answer import improved, least_cost
from wrm.model.cost import Cost, is_dearer, is_nothing, show_cost
from wrm.problems import rules_of
from wrm.problems.lapses import Lapse
from wrm.problems.sequences.course import Course
from wrm.properties.judging.bound import SLACK, Bound, exceeds, show_number
from wrm.properties.problems import description_of
from wrm.properties.targets.fault import Fault, Reply
from wrm.text import show

ORACLE_SECONDS = 10.0


class OracleError(WrmError):
    """A valid route contradicts an oracle. That is an error of wrm's, and no finding."""


class Judgement(NamedTuple):
    """The verdict on one answer.

    `route` is the target's, if valid. `best` is the oracle's answer, if one was needed.
    `doubt` says why the answer could be judged only in part, and is otherwise None.
    """

    fault: Fault | None = None
    route: Solution | None = None
    best: Answer | None = None
    doubt: str | None = None
    #: Whether the target is a claim that held on the case, and what it compared.
    upholds_claim: bool = False
    comparisons: tuple[Sides, ...] = ()
    #: If the target is a policy, its decisions as far as they were sound.
    course: Course | None = None

    def sides_of(self, name: str) -> Sides | None:
        """A claim's comparison of this name, if it was made on the case."""
        return next((sides for sides in self.comparisons if sides.name == name), None)

    @property
    def is_open(self) -> bool:
        """Whether the answer may be wrong in a way that could not be checked."""
        return self.doubt in (GAVE_UP, SKIPPED, UNSETTLED, CUT_SHORT)

    @property
    def passed_over(self) -> Solution | None:
        """If the target blocked, as it may, a solution that it could have given."""
        gave_none = self.route is None and self.fault is None and self.doubt is None
        return self.best.route if gave_none and self.best is not None else None

    @property
    def optimum(self) -> int | None:
        """The first number of the least cost, where there is a route and that is proved."""
        best = self.best
        return best.route.cost if best is not None and best.optimal and best.route else None

    @property
    def ratio(self) -> float | None:
        """cost / opt, where the route is valid and opt is known to be at least 1."""
        optimum = self.optimum
        return self.route.cost / optimum if self.route is not None and optimum else None


#: It stands for the oracle's answer where a case has no optimum, so that none is fetched later.
NOT_ASKED = Answer(status="unknown", algorithm="none")

GAVE_UP = 'the target answered "unknown"'
SET_ASIDE = "the target set the case aside"
SKIPPED = "the target seemed to hang again"
UNSETTLED = "the oracle ran out of time"
CUT_SHORT = "the policy was too slow to play the whole sequence; raise --timeout"
NO_RATIO = "the answer keeps its promise, but the optimum was not proved, so its ratio is unknown"
MAYBE_BLOCKED = "the target gave no solution, as it may, and whether there is one is unknown"
UNDEFINED = "the bound is undefined"
_FORGIVEN = "; --strict makes that a finding"


def judge(
    instance: Problem,
    reply: Reply,
    bound: Bound | None = None,
    *,
    method: str = "exact",
    seconds: float | None = ORACLE_SECONDS,
    best: Answer | None = None,
    known: Solution | None = None,
    strict: bool = False,
    may_block: bool = False,
) -> Judgement:
    """Judge a reply: its route, its own figures, its "no route", and its cost against `bound`.

    The oracle `method` gets `seconds`, unless its answer `best` is already known. Where it
    runs out of time, a `known` solution may be cheaper than any that it found. Whatever
    says that a cheaper route exists rests on one that has passed the problem's own check.
    If `strict`, a lapse in an answer that has no other fault is one. If the target `may_block`,
    its "no route" is never one.

    Raises OracleError if the reply is valid and beats what the oracle called a lower bound.
    """
    if isinstance(reply, Fault):
        return Judgement(reply, best=best)
    assert isinstance(reply, StatedAnswer), "a claim's outcome is for `judge_claim`"
    judgement = _judge_answer(instance, reply, bound, method, seconds, best, known)
    if may_block and reply.status == "no-route":
        judgement = Judgement(best=judgement.best, doubt=judgement.doubt and MAYBE_BLOCKED)
    lapses = lapses_in(reply, judgement)
    if not strict or not lapses or judgement.fault:
        return judgement
    links = judgement.route.links if judgement.route else None
    fault = Fault("invalid", lapses[0].cause, lapses[0].message, links)
    return Judgement(fault, judgement.route, judgement.best)


def lapses_in(reply: Reply, judgement: Judgement) -> tuple[Lapse, ...]:
    """What was amiss in the form of a reply that was taken for a valid answer."""
    if not isinstance(reply, StatedAnswer) or reply.status in ("unknown", "skip"):
        return ()
    return () if judgement.fault and judgement.route is None else reply.lapses


def forgiven(what: str) -> str:
    """The remark on a lapse that is no finding."""
    return f"{what}{_FORGIVEN}"


def is_forgiven(remark: str) -> bool:
    """Whether a runner's note is the remark on a lapse."""
    return remark.endswith(_FORGIVEN)


def _judge_answer(
    instance: Problem,
    reply: StatedAnswer,
    bound: Bound | None,
    method: str,
    seconds: float | None,
    best: Answer | None,
    known: Solution | None,
) -> Judgement:
    if reply.status == "unknown":
        return Judgement(best=best, doubt=GAVE_UP)
    if reply.status == "skip":
        return Judgement(best=best, doubt=SET_ASIDE)
    route, rules = None, rules_of(instance)
    if reply.status == "routed":
        try:
            route = rules.check(reply.links)
        except RouteError as error:
            links = None if error.fault == "malformed" else tuple(rules.read(reply.links))
            fault = Fault("invalid", error.fault, str(error), links, error.links, error.nodes)
            return Judgement(fault, best=best)
    if best is None and route is not None and is_nothing(route.whole_cost):
        # No cost is negative, so this needs no oracle.
        best = Answer(status="routed", algorithm=method, route=route, optimal=True, lower_bound=0)
    elif best is None:
        best = _with_known(oracles.solve(instance, method, seconds), known)
    if route is None:
        return _judge_refusal(best, rules.noun)
    _check_oracle(best, route)
    if miscount := _miscount(reply, route):
        return Judgement(miscount, route, best)
    return _judge_cost(reply, route, best, bound)


def _check_oracle(best: Answer, route: Solution) -> None:
    if best.status == "no-route" or is_dearer(least_cost(best), route.whole_cost):
        if audit := description_of(route.instance.kind).audit:
            audit(route.instance, route)
        raise OracleError(
            f"a valid route of cost {route.cost} contradicts the oracle {best.algorithm} "
            f"on {route.instance.to_dict()}"
        )


def _with_known(best: Answer, known: Solution | None) -> Answer:
    if known is None:
        return best
    _check_oracle(best, known)
    return improved(best, known)


def _judge_refusal(best: Answer, noun: str) -> Judgement:
    if best.route is not None:
        message = f'it said "no {noun}", but there is a {noun} of cost {show_cost(best.cost)}'
        return Judgement(Fault("missed", "missed", message), best=best)
    return Judgement(best=best, doubt=None if best.status == "no-route" else UNSETTLED)


def overstates(lower_bound: Cost | None, cost: Cost) -> bool:
    """Whether a lower bound that a target has stated is above a cost."""
    if lower_bound is None:
        return False
    if type(cost) is int and type(lower_bound) is not tuple:
        return bool(lower_bound > cost + SLACK)
    return is_dearer(lower_bound, cost)


def _show_stated(figure: Any) -> str:
    return show_cost(figure) if isinstance(figure, tuple | Fraction) else show(figure)


def _miscount(reply: StatedAnswer, route: Solution) -> Fault | None:
    if reply.misstates(route):
        truth = rules_of(route.instance).describe_cost(route)
        message = f"it stated cost {_show_stated(reply.cost)}, but {truth}"
        return Fault("miscounted", "cost", message, route.links)
    if reply.rerouted is None:
        return None
    try:
        stated = reply.rerouted
        agrees = len(stated) == len(route.rerouted) and set(stated) == set(route.rerouted)
    except TypeError:
        agrees = False
    if agrees:
        return None
    message = (
        f"it stated that {show(list(reply.rerouted))} are rerouted, "
        f"but its links touch {show(list(route.rerouted))}"
    )
    return Fault("miscounted", "rerouted", message, route.links)


def _judge_cost(
    reply: StatedAnswer, route: Solution, best: Answer, bound: Bound | None
) -> Judgement:
    cost = route.whole_cost
    noun = rules_of(route.instance).noun
    least = least_cost(best)
    cheapest = best.route if best.route and is_dearer(cost, best.cost) else route
    is_beaten = cheapest is not route
    is_settled = not is_dearer(cheapest.whole_cost, least)

    def fault(kind: Any, cause: str, claim: str, more: str = "") -> Judgement:
        known = "the optimum is" if is_settled else f"there is a {noun} of cost"
        message = f"{claim}, but {known} {show_cost(cheapest.whole_cost)}{more}"
        return Judgement(Fault(kind, cause, message, route.links), route, best)

    doubt = None
    if not is_settled:
        claims_more = reply.optimal or overstates(reply.lower_bound, least)
        doubt = UNSETTLED if claims_more else NO_RATIO

    if bound is not None and bound.is_exact:
        if is_beaten:
            return fault("bound", "bound", f"its {noun} costs {show_cost(cost)}")
        doubt = None if is_settled else UNSETTLED
    elif bound is not None:
        high = cheapest.cost
        low = high if is_settled else min(best.lower_bound or 0, high)
        # A fraction of a cost is known only to a share of itself, however large or small it is.
        is_above = exceeds if {type(route.cost), type(low), type(high)} == {int} else is_dearer
        # A bound need not grow with opt, so it must be broken for every opt still possible.
        span = bound.span(route.instance, low, high)
        if span is None:
            doubt = UNDEFINED
        elif is_above(route.cost, promised := span[1]):
            more = f" and it promised at most {bound.text} = {show_number(promised)}"
            if is_above(low, promised):
                more += ", which no algorithm could keep"
            return fault("bound", "bound", f"its {noun} costs {show_cost(cost)}", more)
        elif is_above(route.cost, span[0]):
            doubt = UNSETTLED
    if reply.optimal and is_beaten:
        return fault("bound", "optimal", f"it called its {noun} of cost {show_cost(cost)} optimal")
    if overstates(reply.lower_bound, cheapest.whole_cost):
        claim = f"it stated the lower bound {_show_stated(reply.lower_bound)}"
        return fault("miscounted", "lower-bound", claim)
    return Judgement(None, route, best, doubt)
