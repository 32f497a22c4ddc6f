"""The words around the network: each panel's heading, and the legend."""

from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from wrm.pictures import symbols
from wrm.pictures.curves import Curve
from wrm.pictures.lettering import legible, text_width, wrap
from wrm.pictures.matrix import MatrixPlan, member
from wrm.pictures.panels import Panel
from wrm.pictures.plan import NetworkPlan
from wrm.pictures.shapes import Line, Shape, ShapeGroup, Text
from wrm.pictures.subject import Subject
from wrm.pictures.symbols import FAINT, FAULT, INK, MUTED, TreeStyle
from wrm.problems.diagrams import show_extras
from wrm.problems.folding import Folding
from wrm.problems.rules import Row
from wrm.problems.sequences.story import WRONG
from wrm.text import count

_MOST_TREES_LISTED = 48
_ROW = 21
_LONGEST_RULE = 400
_SAMPLE = Curve(2 + 0j, 16 + 0j, 30 + 0j)


class CaptionItem(NamedTuple):
    """Shapes that start at x = 0 and are centred on y = 0."""

    width: float
    shapes: list[Shape]


class Block(NamedTuple):
    """Groups that start at the origin."""

    height: float
    groups: list[ShapeGroup]


def heading(
    subject: Subject,
    styles: Mapping[Hashable, TreeStyle],
    panel: Panel,
    room: float,
) -> Block:
    """A panel's title, the trees that its route retunes, and its note."""
    # A cost is never cut short, for its last digit may be the one that matters.
    most = 3 + len(str(panel.cost)) // 12
    rows = _lines(subject, panel.title, room, 14, FAULT if panel.wrong else INK, True, most)
    if panel.solution and subject.diagram.has_trees:
        retuned = panel.solution.rerouted
        trees = count(len(retuned), "tree")
        items = [_words(f"retunes {trees}:" if retuned else "retunes no tree", colour=INK)]
        tags = list(dict.fromkeys([styles[id] for id in retuned]))
        for style in tags[:_MOST_TREES_LISTED]:
            width = symbols.tag_size(style).real
            items.append(CaptionItem(width, symbols.tag(width / 2, style, "retuned")))
        rows.append(items + _more(len(tags)))
    return _flow(rows + _lines(subject, panel.note, room, 12, MUTED, False, 4), room, 5, "heading")


def paragraph(
    subject: Subject, text: str, room: float, size: float, colour: str, bold: bool
) -> Block:
    """A few lines, or nothing if there is no text."""
    return _flow(_lines(subject, text, room, size, colour, bold, 4), room, 0, "heading")


def story(subject: Subject, rows: Sequence[Row], room: float) -> Block:
    """A sequence's events, each beside its label. The one that goes wrong stands out."""
    indent = max(text_width(label, 12, True) for label, _ in rows) + 12
    lines: list[list[CaptionItem]] = []
    for label, text in rows:
        is_wrong = label.endswith(WRONG)
        lead = _words(label, 12, FAULT if is_wrong else MUTED, is_wrong).shapes if label else []
        for line in _lines(subject, text, room - indent, 12, FAULT if is_wrong else INK, False, 6):
            lines.append([CaptionItem(indent, lead), *line])
            lead = []
    return _flow(lines, room, 0, "story")


def _lines(
    subject: Subject, text: str, room: float, size: float, colour: str, bold: bool, most: int
) -> list[list[CaptionItem]]:
    text = legible(" ".join(text[:2000].split()), subject.own_font)
    return [[_words(line, size, colour, bold)] for line in wrap(text, room, size, bold, most)]


def network_key(plan: NetworkPlan, panels: Sequence[Panel], noun: str) -> list[list[CaptionItem]]:
    """What each symbol in a network means, then each tree's line. An answer is a `noun`."""
    diagram, terms = plan.diagram, plan.subject.rules.terms
    roles: dict[symbols.Kind, str | None] = {"source": diagram.source_word, "destination": terms.k}
    present = set(plan.kinds.values())
    items = [
        _entry(symbols.node(8, kind, 4.5), 16, word)
        for kind, word in roles.items()
        if word and kind in present
    ]
    if diagram.has_trees and (plan.has_strands or len(plan.trees) < len(plan.bundles)):
        items.append(_entry([Line(_SAMPLE.points, FAINT, 1.2)], 32, "free link"))
    if weights := len(plan.link_weights) + len(plan.node_weights):
        hidden = weights - len(plan.tags) - len(plan.weight_places)
        more = f" ({hidden:,} not shown)" if hidden else ""
        owner = "node" if plan.node_weights else terms.m
        sample = symbols.weight(8, symbols.weight_style("w"), False)
        items.append(_entry(sample, 16, f"{owner} weight{more}"))
    if any(panel.links for panel in panels):
        chosen = _entry([symbols.halo(10, 4), *symbols.node(10, "node", 4)], 20, "chosen node")
        items.append(chosen if diagram.chooses_nodes else _band(noun))
    if any(panel.fault_links or panel.fault_nodes for panel in panels):
        items.append(_entry(symbols.cross(8), 16, "fault"))
    link_word = "link" if diagram.has_trees else terms.m
    if len(plan.curves) > len(plan.bundles):
        more = f" ({plan.strays_left_out:,} not drawn)" if plan.strays_left_out else ""
        stray = Line(_SAMPLE.points, FAULT, 1.6, symbols.STRAY)
        items.append(_entry([stray], 32, f"no such {link_word}{more}"))
    if plan.folded and any(len(set(plan.ends[link])) == 1 for link in plan.bundles):
        items.append(_words(f"a loop stands for {terms.m}s within a group"))
    if "unknown" in present:
        items.append(_entry(symbols.node(8, "unknown", 6), 16, "no such node"))
    styles = list(dict.fromkeys(plan.styles.values()))
    trees = [
        _entry([Line(_SAMPLE.points, style.colour, 3, style.dash)], 32, style.label)
        for style in styles[:_MOST_TREES_LISTED]
    ]
    if trees:
        title = "light-trees (weight):" if plan.subject.is_weighted else "light-trees:"
        trees = [_words(title), *trees, *_more(len(styles))]
    return [items, trees]


def wavelength_key(plan: NetworkPlan, panels: Sequence[Panel]) -> list[list[CaptionItem]]:
    """What each symbol in the panels of a sequence means."""
    states = {strand.state for panel in panels for strand in panel.strands}
    blue = symbols.WEIGHT
    items = []
    if states:
        tag = symbols.tag(22, TreeStyle("#n", blue, ()), "plain")
        line = Line(Curve(2 + 0j, 22 + 0j, 42 + 0j).points, blue, 3)
        items.append(_entry([line, *tag], 44, "tree of request n"))
    if "left" in states:
        items.append(_entry([Line(_SAMPLE.points, blue, 2, symbols.GONE)], 32, "moved away"))
    if "came" in states:
        items.append(_entry(symbols.band(_SAMPLE.trimmed(4, 4), "move", 9), 32, "moved here"))
    return [network_key(plan, panels, "new tree")[0], items]


def matrix_key(matrix: MatrixPlan, panels: Sequence[Panel]) -> list[list[CaptionItem]]:
    """What each symbol in an incidence matrix means, and what there was no room for."""
    counted = _words("a number says how many of a column's elements each of a row's sets holds")
    items = [counted if matrix.folded else _entry([member(6)], 12, "element of the set")]
    if any(panel.links for panel in panels):
        items.append(_band("chosen set"))
    if any(panel.fault_nodes for panel in panels):
        items.append(_entry(symbols.cross(8), 16, "not covered"))
    if any(panel.fault_links for panel in panels):
        items.append(_entry(symbols.band(_SAMPLE.trimmed(4, 4), "fault", 9), 32, "fault"))
    return [
        items,
        [_words(f"{count(n, noun)} not shown") for noun, n in matrix.hidden.items() if n],
    ]


def explanation(subject: Subject, panels: Sequence[Panel], room: float) -> Block:
    """Why an answer is wrong, across the whole sheet."""
    texts = [legible(text[:2000], subject.own_font) for panel in panels for text in panel.reasons]
    rows = [[_words(line, 13, INK)] for text in texts for line in wrap(text, room, 13, most=6)]
    return _flow(rows, room, 0, "explanation")


def legend(subject: Subject, folding: Folding, key: list[list[CaptionItem]], room: float) -> Block:
    """The rows of a key, on one line if they fit, then extras, folding and overlong weights."""
    every = [item for row in key for item in row]
    rows = [every] if sum(item.width + 14 for item in every) <= room else list(key)
    variant = subject.diagram.variant and f"Variant {subject.diagram.variant}"
    stated = ": ".join(filter(None, (variant, show_extras(subject.diagram.extras))))
    texts = [legible(stated, subject.own_font)]
    if statement := variant and (subject.diagram.statement or subject.statement):
        texts.append(legible(f"Rule: “{statement[:_LONGEST_RULE]}”", subject.own_font))
    texts += [f"Folded: {folding.caption}."] if folding.caption else []
    footnotes = list(subject.footnotes.items())[:_MOST_TREES_LISTED]
    texts += [f"{name} = {subject.figure(weight)}" for weight, name in footnotes]
    rows += [[_words(line)] for text in texts for line in wrap(text, room, 12, most=len(text))]
    return _flow([*rows, _more(len(subject.footnotes))], room, 14, "legend")


def _band(text: str) -> CaptionItem:
    return _entry(symbols.band(_SAMPLE.trimmed(4, 4), "route", 9), 32, text)


def _words(text: str, size: float = 12, colour: str = MUTED, bold: bool = False) -> CaptionItem:
    return CaptionItem(text_width(text, size, bold), [Text((0, 0), text, size, colour, bold)])


def _more(trees: int) -> list[CaptionItem]:
    left_out = trees - _MOST_TREES_LISTED
    return [_words(f"and {left_out:,} more")] if left_out > 0 else []


def _entry(sample: Sequence[Shape], width: float, text: str) -> CaptionItem:
    label = Text((width + 5, 0), text, 12, MUTED)
    return CaptionItem(width + 5 + text_width(text, 12), [*sample, label])


def _flow(rows: list[list[CaptionItem]], room: float, gap: float, role: str) -> Block:
    """Set each row's items from left to right, running on to the next line when one is full."""
    groups, y = [], 0.0
    for row in filter(None, rows):
        x = 0.0
        for item in row:
            if x and x + item.width > room:
                x, y = 0.0, y + _ROW
            groups.append(ShapeGroup((x, y + _ROW / 2), item.shapes, role))
            x += item.width + gap
        y += _ROW
    return Block(y, groups)
