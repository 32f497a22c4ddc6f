"""Putting a sequence on one sheet: the fault in words, the wavelengths, and the story."""

import math
from dataclasses import replace

from wrm.pictures import captions
from wrm.pictures.lettering import legible
from wrm.pictures.page import MARGIN, Page
from wrm.pictures.panels import Panel
from wrm.pictures.plan import NetworkPlan
from wrm.pictures.shapes import Picture
from wrm.pictures.storyboard import Storyboard, storyboard
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import FAULT, INK, MUTED
from wrm.pictures.wavelength import draw_wavelength
from wrm.problems.diagrams import GraphDiagram
from wrm.problems.folding import unfolded
from wrm.problems.sequences.case import EventSequence
from wrm.problems.sequences.story import story

_NARROWEST_PANEL = 200
# A line of the story seldom runs on at the first width, and a screen holds the second.
_NARROWEST, _WIDEST = 660, 1240
_NARROWEST_STACKED = 340


def compose_sequence(
    subject: Subject, case: EventSequence, finding: Panel, *, stacked: bool = False
) -> Picture:
    """All panels share one layout. They stand in rows, or one above another if `stacked`."""
    board = storyboard(case, finding, subject.own_font)
    panels = [panel for row in board.rows for panel in row.panels]
    assert isinstance(subject.diagram, GraphDiagram)
    diagram = replace(subject.diagram, terminals=board.terminals)
    plan = NetworkPlan(subject, diagram, unfolded(case, diagram), panels)
    least = max(plan.size.real, _NARROWEST_PANEL) + 2 * MARGIN
    columns = 1 if stacked else _columns(board, least)
    page = Page(max(columns * least, _NARROWEST_STACKED if stacked else _NARROWEST))
    room = page.width / columns - 2 * MARGIN

    def say(text: str, size: float, colour: str, bold: bool = False) -> None:
        page.write(captions.paragraph(subject, text, page.room, size, colour, bold))

    page.skip(MARGIN / 2)
    if subject.tells_story and finding.title:
        say(finding.title, 15, INK, bold=True)
        say(finding.note, 13, INK)
        page.write(captions.explanation(subject, [finding], page.room))
        page.rule()
    for row in board.rows:
        say(row.title, 14, FAULT if row.wrong else INK, bold=True)
        for start in range(0, len(row.panels), columns):
            abreast = row.panels[start : start + columns]
            headings = [captions.heading(subject, {}, panel, room) for panel in abreast]
            drawings = [draw_wavelength(plan, panel) for panel in abreast]
            page.abreast(headings, drawings, plan.corner, plan.size, room, above=6)
            page.rule(gap=0)
        page.skip(6)
    say(board.left_out, 12, MUTED)
    key = captions.wavelength_key(plan, panels)
    page.write(captions.legend(subject, unfolded(case, diagram), key, page.room))
    if subject.tells_story:
        page.rule()
        rows = story(case.events, case.directed, finding.misstep) or [("", "There is no event.")]
        page.write(captions.story(subject, rows, page.room))
    titles = [finding.title, *(row.title for row in board.rows)]
    sentences = [f"A sequence: {subject.rules.summary()}", *(t[:200] for t in titles if t)]
    return page.picture(legible(". ".join(sentences) + ".", False))


def _columns(board: Storyboard, width: float) -> int:
    """As many as fit, and at least two, unless fewer fill the same number of lines more evenly."""
    longest = max(len(row.panels) for row in board.rows)
    lines = math.ceil(longest / max(2, _WIDEST // width))
    return math.ceil(longest / lines)
