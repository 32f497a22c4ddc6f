"""The verdict on a policy's decisions, each in the state that its earlier decisions have made.

The standard is Figure 1 of the paper with an exact step, and it is only a floor. A policy must
serve what Figure 1 could, and keep its bound on the trees that Figure 1 would move. A chain of
moves may serve more, or move fewer.

Invariant: `missed` and `bound` always rest on a decision that is at hand, and that the ledger would
have accepted. So an oracle that runs out of time can leave a doubt, and never a false alarm.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from wrm import oracles
from wrm.errors import InputError, RouteError
from wrm.model import Problem
from wrm.problems import definition_of, rules_of
from wrm.problems.sequences.case import EventSequence, graph_of
from wrm.problems.sequences.course import Course, DecisionCounts
from wrm.problems.sequences.decisions import Decision, Misstep, Move
from wrm.problems.sequences.events import Arrival, Event
from wrm.problems.sequences.ledger import Lit, NetworkLedger
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.on_line import case_on_network
from wrm.problems.variants.variant import Variant
from wrm.properties.judging.bound import Bound, exceeds, show_number
from wrm.properties.judging.judge import (
    CUT_SHORT,
    MAYBE_BLOCKED,
    NOT_ASKED,
    ORACLE_SECONDS,
    SET_ASIDE,
    UNDEFINED,
    UNSETTLED,
    Judgement,
)
from wrm.properties.judging.promise import Promise
from wrm.properties.targets.fault import Fault, Played, Reply
from wrm.properties.targets.target import Target
from wrm.text import count, show_name


class _Offer(NamedTuple):
    """What Figure 1 can do for a request on one wavelength."""

    #: The WRM instance there, under the variant if there is one.
    case: Problem
    #: None if the oracle ran out of time before it found a route.
    decision: Decision | None
    #: No route there moves fewer trees.
    least: int


class _Wrong(Exception):
    """A decision has a fault."""

    def __init__(self, fault: Fault, better: Decision | None = None) -> None:
        self.fault = fault
        self.better = better


def promise_of_policy(target: Target, promise: Promise, *, is_step: bool) -> Promise:
    """The promise of a policy, or of a function that is played as the step of the scheme."""
    if target.is_command:
        raise InputError(
            f"a policy is a Python class, so a program cannot take --problem {promise.problem}"
        )
    if is_step and (unkept := sorted(promise.assume & {"connected", "numbered"})):
        raise InputError(f"{target.name} assumes {unkept[0]}, which the scheme's instances are not")
    sequences = promise.of_sequences()
    variant = definition_of(sequences.rule) if sequences.rule else None
    if sequences.bounds and isinstance(variant, Variant) and variant.cost is not None:
        raise InputError(
            f"a policy's bound counts the trees that it moves, and {variant.kind} has another cost"
        )
    return sequences


def judge_policy(
    case: EventSequence,
    reply: Reply,
    bound: Bound | None = None,
    *,
    seconds: float = ORACLE_SECONDS,
    may_block: bool = False,
) -> Judgement:
    """Judge what a policy made of a whole sequence. The oracle gets `seconds` for each instance."""
    if isinstance(reply, Fault):
        return Judgement(reply, best=NOT_ASKED)
    if not isinstance(reply, Played):
        return Judgement(doubt=SET_ASIDE)
    referee = Referee(case, bound, seconds=seconds, may_block=may_block)
    fault = referee.follow(case.events, reply)
    course = Course(reply.decisions[: referee.workload.arrivals], referee.workload)
    if fault is None:
        doubt = referee.doubt if reply.events == len(case.events) else CUT_SHORT
        return Judgement(doubt=doubt, course=course)
    return Judgement(fault, best=NOT_ASKED, course=course)


class Referee:
    """Keeps the true state of a sequence's network, and judges decisions as they come.

    Unless it `measures`, it asks the oracle only where a verdict hangs on the answer.
    """

    def __init__(
        self,
        case: EventSequence,
        bound: Bound | None = None,
        *,
        seconds: float = ORACLE_SECONDS,
        may_block: bool = False,
        measures: bool = True,
    ) -> None:
        self.workload = DecisionCounts()
        #: Why a decision could be judged only in part, and how many could.
        self.doubt: str | None = None
        self.doubts = 0
        network = case.network
        self._variant = network.variant() if isinstance(network, VariantCase) else None
        self._extras = case.extras
        self._ledger = NetworkLedger(graph_of(case), case.wavelengths)
        self._bound = bound
        #: The oracle's time for each instance.
        self.seconds = seconds
        self._may_block = may_block
        self._measures = measures

    def follow(self, events: tuple[Event, ...], played: Played) -> Fault | None:
        """Judge what a policy made of the next events. Its first fault has its place among them."""
        judged = 0
        for at, event in enumerate(events[: played.events or 0]):
            if not isinstance(event, Arrival):
                self._ledger.depart(event.id)
                continue
            judged += 1
            try:
                self._judge(event, played.decisions[judged - 1])
            except _Wrong as wrong:
                misstep = Misstep(at, played.decisions[:judged], wrong.better)
                return replace(wrong.fault, misstep=misstep)
        if played.fault is None or played.events is None:
            return played.fault
        return replace(played.fault, misstep=Misstep(played.events, played.decisions))

    def _judge(self, request: Arrival, decision: Decision | None) -> None:
        if decision is None:
            self._judge_block(request)
        else:
            self._judge_admission(request, decision)
        self.workload.arrivals += 1

    def _judge_block(self, request: Arrival) -> None:
        is_unsettled = False
        better = None
        for offer in self._offers(request):
            better = offer.decision
            if better is not None:
                break
            is_unsettled = True
        if better is not None and not self._may_block:
            raise _Wrong(_missed(request, better), better)
        if better is None and is_unsettled:
            self._note_doubt(MAYBE_BLOCKED if self._may_block else UNSETTLED)
        self.workload.blocked += 1
        self.workload.passed_over += better is not None

    def _judge_admission(self, request: Arrival, decision: Decision) -> None:
        ledger = self._ledger
        # What Figure 1 would do is a question about the state before the moves.
        wants_offers = decision.moves and (self._measures or self._bound is not None)
        offers = self._cheapest_offers(request) if wants_offers else None
        instances = self._instances_asked(request, decision)
        try:
            ledger.admit(request, decision)
            _check_rule(instances, decision)
        except RouteError as error:
            raise _Wrong(_invalid(request, error)) from None
        if offers and self._bound is not None:
            self._judge_cost(request, decision, offers, self._bound)
        if decision.moves:
            self._count_rescue(decision, offers)

    def _judge_cost(
        self, request: Arrival, decision: Decision, offers: list[_Offer], bound: Bound
    ) -> None:
        low = min(offer.least for offer in offers)
        better = _cheapest(offers)
        if better is None:
            self._note_doubt(UNSETTLED)
            return
        # Where wavelengths tie, their sizes may give different bounds, and the policy has the best.
        spans = [bound.span(offer.case, low, better.cost) for offer in offers]
        if None in spans:
            self._note_doubt(UNDEFINED)
            return
        promised = max(span[1] for span in spans if span)
        if exceeds(decision.cost, promised):
            message = (
                f"it moves {count(decision.cost, 'tree')} for request {show_name(request.id)}, "
                f"where Figure 1 would move {better.cost or 'none'}"
            )
            if not bound.is_exact:
                message += f", and it promised at most {bound.text} = {show_number(promised)}"
            raise _Wrong(Fault("bound", "bound", message), better)
        if exceeds(decision.cost, max(span[0] for span in spans if span)):
            self._note_doubt(UNSETTLED)

    def _count_rescue(self, decision: Decision, offers: list[_Offer] | None) -> None:
        workload = self.workload
        workload.rescued += 1
        workload.most_moved = max(workload.most_moved, decision.cost)
        moves = max(self._ledger.live[move.id].times_moved for move in decision.moves)
        workload.most_moves_of_a_tree = max(workload.most_moves_of_a_tree, moves)
        workload.beyond_figure_1 += offers == []
        if offers and (better := _cheapest(offers)):
            workload.costs[decision.cost, min(decision.cost, better.cost)] += 1

    def _note_doubt(self, doubt: str) -> None:
        self.doubts += 1
        if self.doubt != UNSETTLED:
            self.doubt = doubt

    # What Figure 1 can do

    def _cheapest_offers(self, request: Arrival) -> list[_Offer]:
        """The offers that may be the cheapest. Phase 1 comes first, and moves nothing."""
        offers = []
        for offer in self._offers(request):
            if offer.decision is not None and not offer.decision.moves:
                return [offer]
            offers.append(offer)
        better = _cheapest(offers)
        return [offer for offer in offers if better is None or offer.least <= better.cost]

    def _offers(self, request: Arrival) -> Iterator[_Offer]:
        """An offer for each wavelength that may serve a request: in Phase 1, then in Phase 2."""
        ledger = self._ledger
        wavelengths = list(ledger.distinct_wavelengths())
        for wavelength in wavelengths:
            yield from self._offer(request, wavelength, [])
        for wavelength in wavelengths:
            if tunable := ledger.tunable_on(wavelength):
                yield from self._offer(request, wavelength, tunable)

    def _offer(self, request: Arrival, wavelength: int, movable: list[Lit]) -> Iterator[_Offer]:
        ledger = self._ledger
        if not ledger.reached(request.source, wavelength, movable).issuperset(request.destinations):
            return
        case = self._case_on(request, wavelength, movable)
        if not self.seconds:
            yield _Offer(case, None, 0)
            return
        best = oracles.solve(case, seconds=self.seconds)
        if best.status == "no-route":
            return
        decision = None
        if best.route is not None:
            # The trees share a wavelength, so no link, and none takes another's vacancy.
            vacancies = [(id, ledger.vacancy(ledger.live[id])) for id in best.route.rerouted]
            moves = [Move(id, vacancy) for id, vacancy in vacancies if vacancy is not None]
            decision = Decision(best.route.links, wavelength, tuple(moves))
        # A variant's own cost says nothing of the fewest trees.
        least = 0 if case.has_own_cost else int(best.lower_bound or 0)
        yield _Offer(case, decision, least)

    def _case_on(self, request: Arrival, wavelength: int, movable: list[Lit]) -> Problem:
        instance = self._ledger.instance(request, wavelength, movable)
        if self._variant is None:
            return instance
        return case_on_network(self._variant, instance, self._extras)

    def _instances_asked(self, request: Arrival, decision: Decision) -> list[Problem]:
        """Under a variant, the instances of which a decision's tree may be meant as a route.

        A rule may look at the whole instance, so a tree is given the benefit of either phase. A
        chain of moves may also free the links of trees that were not tunable.
        """
        ledger = self._ledger
        if self._variant is None or decision.wavelength not in ledger.wavelengths:
            return []
        moved = {move.id for move in decision.moves}
        movable = [
            lit
            for lit in ledger.on(decision.wavelength)
            if lit.request.id in moved or ledger.vacancy(lit) is not None
        ]
        phases = [movable] if moved or not movable else [[], movable]
        return [self._case_on(request, decision.wavelength, trees) for trees in phases]


def _check_rule(instances: list[Problem], decision: Decision) -> None:
    """Raise RouteError unless the tree is allowed in one of the instances, if there are any."""
    refusal = None
    for instance in instances:
        try:
            rules_of(instance).check(decision.links)
        except RouteError as error:
            refusal = error
        else:
            return
    if refusal is not None:
        raise refusal


def _cheapest(offers: list[_Offer]) -> Decision | None:
    decisions = [offer.decision for offer in offers if offer.decision is not None]
    return min(decisions, key=lambda decision: decision.cost, default=None)


def _missed(request: Arrival, better: Decision) -> Fault:
    how = "by moving trees" if better.moves else "with no move"
    message = (
        f"it blocked request {show_name(request.id)}, "
        f"which wavelength {better.wavelength} can serve {how}"
    )
    return Fault("missed", "missed", message)


def _invalid(request: Arrival, error: RouteError) -> Fault:
    message = f"for request {show_name(request.id)}, {error}"
    return Fault("invalid", error.fault, message, None, error.links, error.nodes)
