"""What a picture of a sequence shows: each wavelength at the failing event, once for each decision.

The first row is what the policy did. If Figure 1 could have done better, that is the second.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from wrm.model import LightTree, Node
from wrm.model.light_tree import assemble_tree
from wrm.pictures import symbols
from wrm.pictures.lettering import labels
from wrm.pictures.panels import Panel, Strand, StrandState
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.decisions import Decision, Misstep
from wrm.problems.sequences.events import Arrival
from wrm.problems.sequences.ledger import Lit
from wrm.problems.sequences.retracing import Attempt, attempt, is_decided
from wrm.problems.sequences.story import describe_event
from wrm.text import count, show, show_name

# Up to so many wavelengths are all drawn. Of more, those in use fill up to that number.
_USUAL_PANELS = 4
# A long chain of moves may touch any number of wavelengths.
_MOST_PANELS = 12


@dataclass(frozen=True)
class PanelRow:
    """One decision, with a panel for each wavelength that is shown."""

    title: str
    wrong: bool
    panels: list[Panel]


@dataclass(frozen=True)
class Storyboard:
    """The rows, the request's source and destinations, and what there was no room for."""

    rows: list[PanelRow]
    terminals: Sequence[Node] = ()
    left_out: str = ""


def storyboard(case: EventSequence, finding: Panel, own_font: bool) -> Storyboard:
    """The panels of a finding. If it names no event, there is one, of the empty network."""
    misstep = finding.misstep
    if misstep is None:
        wavelengths = count(case.wavelengths, "wavelength")
        return Storyboard([PanelRow("", False, [Panel(f"The network, with {wavelengths}")])])
    return _Moment(case, misstep, finding, own_font).storyboard()


class _Moment:
    """The failing event, in the state that the policy has made."""

    def __init__(
        self, case: EventSequence, misstep: Misstep, finding: Panel, own_font: bool
    ) -> None:
        self.case, self.misstep, self.finding = case, misstep, finding
        self.event = case.events[misstep.event]
        self.before = attempt(case, misstep, None).ledger
        self.decision = misstep.decisions[-1] if is_decided(case, misstep) else None
        live = list(self.before.live.values())
        names = labels([lit.request.id for lit in live], 12, own_font)
        self.styles = symbols.tree_styles(list(map(_tree, live)), [f"#{name}" for name in names])

    def storyboard(self) -> Storyboard:
        case, misstep, better = self.case, self.misstep, self.misstep.better
        given = attempt(case, misstep, self.decision)
        offered = attempt(case, misstep, better)
        touched_by_better = list(_touched(better, offered))
        shown = self._choose([*_touched(self.decision, given), *touched_by_better])
        panels = [
            self._blamed(self._panel(each, self.decision, given), each, given) for each in shown
        ]
        rows = [PanelRow(self._what_happened(), self.finding.wrong, panels)]
        if better:
            # A short row is repeated whole, so that each panel stands below its like.
            again = [w for w in shown if len(shown) <= _USUAL_PANELS or w in touched_by_better]
            moving = f"by moving {count(better.cost, 'tree')}" if better.moves else "with no move"
            title = f"The paper's Figure 1 could have lit it on λ{better.wavelength}, {moving}"
            rows.append(
                PanelRow(title, False, [self._panel(each, better, offered) for each in again])
            )
        request = self.event if isinstance(self.event, Arrival) else None
        terminals = (request.source, *request.destinations) if request else ()
        return Storyboard(rows, terminals, self._left_out(shown))

    def _what_happened(self) -> str:
        event = f"Event {self.misstep.event + 1}, {describe_event(self.event)}"
        if self.decision:
            moves = self.decision.moves
            moving = f"moves {count(self.decision.cost, 'tree')} and " if moves else ""
            return f"{event}: the policy {moving}takes {_name(self.decision.wavelength)}"
        if is_decided(self.case, self.misstep):
            return f"{event}: the policy blocks it"
        return f"{event}: the wavelengths as the policy found them"

    def _choose(self, touched: list[int]) -> list[int]:
        """The wavelengths to draw, given those that the decisions touch, the weightiest first."""
        if departing := self.before.live.get(self.event.id):
            touched = [departing.wavelength, *touched]
        needed = list(dict.fromkeys(touched))[:_MOST_PANELS]
        others = sorted({lit.wavelength for lit in self.before.live.values()})
        if self.case.wavelengths <= _USUAL_PANELS:
            return sorted({*needed, *self.before.wavelengths})
        ranked = list(dict.fromkeys([*needed, *others])) or [0]
        return sorted(ranked[: max(len(needed), _USUAL_PANELS)])

    def _left_out(self, shown: list[int]) -> str:
        hidden = set(self.before.wavelengths).difference(shown)
        if not hidden:
            return ""
        used = len(hidden.intersection(lit.wavelength for lit in self.before.live.values()))
        share = f"{len(hidden):,} of the {self.case.wavelengths:,} wavelengths"
        state = f"{used:,} of them in use" if used else "all empty"
        return f"Not drawn: {share}, {state}."

    def _panel(self, wavelength: int, decision: Decision | None, tried: Attempt) -> Panel:
        """A wavelength after the moves that could be made, with the new tree if that takes it."""
        is_taken = decision is not None and decision.wavelength == wavelength
        exists = wavelength in self.before.wavelengths
        title = _name(wavelength) if exists else f"{_name(wavelength)} does not exist"
        return Panel(
            title,
            "; ".join(self._remarks(wavelength, is_taken, tried)) if exists else "",
            wrong=not exists,
            links=decision.links if decision and is_taken else None,
            strands=tuple(self._strands(wavelength, tried)),
        )

    def _blamed(self, panel: Panel, wavelength: int, tried: Attempt) -> Panel:
        """A panel with the marks of the fault, if that lies on its wavelength."""
        at_fault = tried.stuck if tried.blames_move else self.decision
        if at_fault is None or at_fault.wavelength != wavelength:
            return panel
        finding, refusal = self.finding, tried.refusal
        # The ledger knows nothing of a variant's rule, so the finding's own marks come first.
        links = finding.fault_links or (refusal.links if refusal else ())
        nodes = finding.fault_nodes or (refusal.nodes if refusal else ())
        if refusal and refusal.fault == "no-wavelength":
            moving = tried.ledger.live.get(tried.stuck.id) if tried.stuck else None
            links = moving.links if moving else panel.links or ()
        return replace(panel, wrong=finding.wrong, fault_links=links, fault_nodes=nodes)

    def _strands(self, wavelength: int, tried: Attempt) -> Iterator[Strand]:
        """From back to front, so that the tree that holds a link now has that link's tag."""
        ledger, stuck = tried.ledger, tried.stuck

        def strand(lit: Lit, state: StrandState, remark: str = "") -> Strand:
            style = self.styles[lit.request.id]
            return Strand(lit.links, style._replace(label=style.label + remark), state)

        for origin, move in tried.made:
            if origin == wavelength:
                yield strand(ledger.live[move.id], "left", f" → {_name(move.wavelength)}")
        if stuck and stuck.wavelength == wavelength and (lit := ledger.live.get(stuck.id)):
            yield strand(lit, "came", f" ← {_name(lit.wavelength)}")
        origins = {move.id: origin for origin, move in tried.made}
        for lit in ledger.on(wavelength):
            id = lit.request.id
            if stuck and id == stuck.id:
                yield strand(lit, "leaving", f" → {_name(stuck.wavelength)}")
            elif id in origins:
                yield strand(lit, "came", f" ← {_name(origins[id])}")
            elif id == self.event.id:
                yield strand(lit, "leaving", " departs")
            else:
                yield strand(lit, "lit")

    def _remarks(self, wavelength: int, is_taken: bool, tried: Attempt) -> Iterator[str]:
        """In words, and in order, what happens on a wavelength."""
        for origin, move in tried.made:
            if origin == wavelength:
                yield f"{self._label(move.id)} leaves for {_name(move.wavelength)}"
            elif move.wavelength == wavelength:
                yield f"{self._label(move.id)} comes from {_name(origin)}"
        if tried.stuck and tried.stuck.wavelength == wavelength:
            is_lit = tried.stuck.id in tried.ledger.live
            why = "cannot move here" if is_lit else "is to move here, but is not lit"
            yield f"{self._label(tried.stuck.id)} {why}"
        here = {lit.request.id for lit in tried.ledger.on(wavelength)}
        for move in tried.later:
            if move.id in here:
                yield f"{self._label(move.id)} is to leave later"
        if is_taken:
            verb = "is to go" if tried.refusal else "goes"
            yield f"request {show_name(self.event.id)} {verb} here"
        elif not here and not self.before.on(wavelength):
            yield "no tree"
        if is_taken and (fixed := self._untunable(wavelength, tried)):
            yield f"not tunable: {', '.join(map(self._label, fixed))}"

    def _untunable(self, wavelength: int, tried: Attempt) -> list[Hashable]:
        """The trees that had no vacancy and have stayed, if the finding is about moves at all."""
        if not any(each and each.moves for each in (self.decision, self.misstep.better)):
            return []
        moved = {move.id for _, move in tried.made}
        stayed = [lit for lit in self.before.on(wavelength) if lit.request.id not in moved]
        return [lit.request.id for lit in stayed if self.before.vacancy(lit) is None]

    def _label(self, id: Hashable) -> str:
        return self.styles[id].label if id in self.styles else f"#{show_name(id)}"


def _touched(decision: Decision | None, tried: Attempt) -> Iterator[int]:
    """The wavelengths that a decision concerns, from where it goes wrong backwards."""
    if tried.stuck:
        yield tried.stuck.wavelength
        if lit := tried.ledger.live.get(tried.stuck.id):
            yield lit.wavelength
    if decision:
        yield decision.wavelength
    for origin, move in reversed(tried.made):
        yield from (move.wavelength, origin)


def _name(wavelength: int) -> str:
    return f"λ{show(wavelength, 12)}"


def _tree(lit: Lit) -> LightTree:
    return assemble_tree(lit.request.id, lit.request.source, lit.links, 1)
