"""Putting panels, their headings and the legend on one sheet."""

from collections.abc import Sequence
from functools import partial

from wrm.errors import InputError
from wrm.pictures.captions import explanation, heading, legend, matrix_key, network_key
from wrm.pictures.curves import xy
from wrm.pictures.lettering import centred, legible, text_width
from wrm.pictures.matrix import MatrixPlan
from wrm.pictures.network import draw_network
from wrm.pictures.page import MARGIN, Page
from wrm.pictures.panels import Panel
from wrm.pictures.plan import NetworkPlan
from wrm.pictures.sequence_sheet import compose_sequence
from wrm.pictures.shapes import Picture, Shape
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import INK
from wrm.problems.diagrams import GraphDiagram, MatrixDiagram
from wrm.problems.folding import Folding, unfolded, worth_folding
from wrm.problems.sequences.case import EventSequence

_NARROWEST = 300


class _EmptyPlan:
    """A graph without a node, in whose place a panel has a few words."""

    size = complex(_NARROWEST, 40)
    corner = 0j

    def draw(self, panel: Panel) -> list[Shape]:
        return [centred(xy(self.size / 2), "the empty graph", 14, INK)]


def compose(subject: Subject, panels: Sequence[Panel], *, stacked: bool = False) -> Picture:
    """The panels side by side on one layout; one above another if `stacked` or long and low."""
    if isinstance(subject.problem, EventSequence):
        (finding,) = panels
        return compose_sequence(subject, subject.problem, finding, stacked=stacked)
    plan: NetworkPlan | MatrixPlan | _EmptyPlan
    diagram, folding = subject.diagram, folding_of(subject, panels)
    if isinstance(diagram, MatrixDiagram):
        plan = MatrixPlan(subject, diagram, folding, panels)
        draw, styles, key = plan.draw, {}, matrix_key(plan, panels)
    elif isinstance(diagram, GraphDiagram) and diagram.nodes:
        plan = NetworkPlan(subject, diagram, folding, panels)
        draw, styles = partial(draw_network, plan), plan.styles
        key = network_key(plan, panels, subject.rules.noun)
    elif isinstance(diagram, GraphDiagram):
        plan = _EmptyPlan()
        draw, styles, key = plan.draw, {}, []
    else:
        raise InputError("the case has nothing to draw")
    width, height = xy(plan.size)
    stacked = stacked or (width > 640 and width > 2 * height)
    titles = max(text_width(panel.title[:60], 14, True) for panel in panels)
    room = max(width, _NARROWEST, 0 if stacked else min(titles + 1, 420))
    rows = [[panel] for panel in panels] if stacked else [list(panels)]
    page = Page(len(rows[0]) * (room + 2 * MARGIN))
    for row in rows:
        headings = [heading(subject, styles, panel, room) for panel in row]
        page.abreast(headings, list(map(draw, row)), plan.corner, plan.size, room)
        page.rule(gap=0)
    page.skip(8)
    page.write(explanation(subject, panels, page.room))
    page.write(legend(subject, folding, key, page.room))
    return page.picture(_describe(subject, panels))


def folding_of(subject: Subject, panels: Sequence[Panel]) -> Folding:
    """The groups to draw. Raises InputError if the problem has no picture."""
    # The mark of a fault belongs on one link or node, and not on a whole group.
    marked = any(p.links is not None and not p.solution for p in panels)
    solutions = [panel.solution for panel in panels if panel.solution]
    folding = subject.folded and not marked and worth_folding(subject.problem, *solutions)
    return folding or unfolded(subject.problem, subject.diagram)


def _describe(subject: Subject, panels: Sequence[Panel]) -> str:
    """Some sentences for those who cannot see the picture."""
    case = f"A {subject.problem.kind} {subject.rules.terms.case}: {subject.rules.summary()}"
    titles = (panel.title[:200] for panel in panels if panel.title)
    return legible(". ".join([case, *titles]) + ".", False)
