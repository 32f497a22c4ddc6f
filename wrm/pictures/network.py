"""Drawing the network of one panel."""

from collections.abc import Iterator

from wrm.model import Link, Node
from wrm.pictures import symbols
from wrm.pictures.curves import Curve, xy
from wrm.pictures.lettering import centred
from wrm.pictures.panels import Panel
from wrm.pictures.plan import NetworkPlan
from wrm.pictures.shapes import Box, Line, Shape
from wrm.pictures.symbols import FAINT, FAULT, INK, PAPER, blend

_EDGE = blend(FAINT, INK, 0.25)
_WIDE_LABEL = 32


def draw_network(plan: NetworkPlan, panel: Panel) -> list[Shape]:
    """From back to front: the route's band, links, tags, nodes, and the marks of the fault."""
    drawn = plan.bundles
    faulty = {plan.key(link) for link in panel.fault_links}
    routed = {plan.key(link) for link in plan.taken(panel)} | faulty
    links = [link for link in plan.curves if link in drawn or link in routed]
    touched = {plan.trees.get(link) for link in routed}

    def spared(link: Link) -> bool:
        return panel.links is not None and link in plan.trees and plan.trees[link] not in touched

    shapes: list[Shape] = []
    width = 11 if plan.diagram.directed or not plan.names_inside else 13
    for role in ("route", "fault"):
        bands = [
            symbols.band(plan.curves[link], role, width)
            for link in links
            if link in routed and (link in faulty or link not in drawn) == (role == "fault")
        ]
        shapes += [edge for edge, _ in bands] + [inside for _, inside in bands]
    for link in sorted(links, key=lambda k: (k in routed, k in plan.trees, not spared(k))):
        shapes += _link(plan, link, link in routed, spared(link))
    for link, place in plan.tags.items():
        if style := plan.trees.get(link):
            if link in routed:
                shapes += symbols.tag(place, style, "retuned")
            else:
                shapes += symbols.tag(place, style, "spared" if spared(link) else "plain")
    shapes += draw_extras(plan)
    held = {plan.leader(node) for link in routed - faulty for node in link}
    if panel.links is not None:
        # A tree of no edge still holds its one terminal.
        chosen = panel.links if plan.diagram.chooses_nodes else plan.diagram.terminals[:1]
        held |= set(map(plan.leader, chosen))
    if plan.diagram.chooses_nodes:
        shapes += [symbols.halo(plan.points[v], plan.radius) for v in plan.groups if v in held]
    shapes += _weights(plan, routed, held)
    return [*shapes, *draw_nodes(plan, panel, routed)]


def draw_extras(plan: NetworkPlan) -> Iterator[Shape]:
    """A variant's extras of the links."""
    for link, place in plan.extra_places.items():
        text = plan.link_extras[link]
        yield Box(xy(place), xy(symbols.note_size(text)), 3, PAPER)
        yield centred(xy(place), text, symbols.TAG_TEXT, INK, role="extra")


def draw_nodes(plan: NetworkPlan, panel: Panel, routed: set[Link]) -> Iterator[Shape]:
    """The nodes, with any unknown ends of the `routed` links, and the marks of the fault."""
    faulty = {plan.key(link) for link in panel.fault_links}
    marked = set(panel.fault_nodes)
    named = marked | {node for link in routed for node in link}
    for node, kind in plan.kinds.items():
        if kind != "unknown" or node in named:
            yield from _node(plan, node, node in marked)
    for link, place in plan.crosses.items():
        if link in faulty:
            yield from symbols.cross(place)


def _weights(plan: NetworkPlan, routed: set[Link], paid: set[Node]) -> Iterator[Shape]:
    labelled = [(link, place) for link, place in plan.tags.items() if link in plan.link_weights]
    for link, place in labelled:
        size = symbols.tag_size(plan.link_weights[link])
        is_loop = plan.ends[link][0] == plan.ends[link][1]
        if size.real > _WIDE_LABEL and not (is_loop or plan.has_opposite(link)):
            yield _stub(plan.curves[link], place, size)
    for link, place in labelled:
        yield from symbols.weight(place, plan.link_weights[link], link in routed)
    for node, place in plan.weight_places.items():
        yield from symbols.weight(place, plan.node_weights[node], node in paid)


def _stub(curve: Curve, at: complex, size: complex) -> Line:
    """A piece of a link, out of both sides of its label, which may lie across other links too."""
    way = (curve.end - curve.start) / (abs(curve.end - curve.start) + 1e-9)
    inside = min(size.real / (abs(way.real) + 1e-9), size.imag / (abs(way.imag) + 1e-9)) / 2
    arm = way * (inside + 7)
    return Line(Curve(at - arm, at, at + arm).points, symbols.WEIGHT, 2.4)


def _link(plan: NetworkPlan, link: Link, routed: bool, spared: bool) -> list[Shape]:
    dash: tuple[float, ...] = ()
    if link not in plan.bundles:
        colour, width, dash, role = FAULT, 1.6, symbols.STRAY, "stray"
    elif link in plan.trees:
        _, colour, dash = plan.trees[link]
        colour, width = (blend(colour, PAPER, 0.5), 2.0) if spared else (colour, 2.4 + routed)
        role = "tree"
    else:
        # Among light-trees a free link stays in the background. In a graph there is no other kind.
        role, plain = ("free", FAINT) if plan.diagram.has_trees else ("edge", _EDGE)
        colour, width = (INK, 1.5) if routed else (plain, 1.2)
    return stroke(plan, link, colour, width, dash, role)


def stroke(
    plan: NetworkPlan, link: Link, colour: str, width: float, dash: tuple[float, ...], role: str
) -> list[Shape]:
    """A link's line, with an arrowhead if it is directed."""
    shapes: list[Shape] = []
    curve, (u, v) = plan.curves[link], plan.ends[link]
    if plan.diagram.directed and u != v:
        head = 6.5 + 1.3 * width
        curve = curve.trimmed(0, plan.reach(v) + 0.5)
        shapes.append(symbols.arrowhead(curve, colour, head))
        curve = curve.trimmed(0, head - 1)
    return [*shapes, Line(curve.points, colour, width, dash, role)]


def _node(plan: NetworkPlan, node: Node, marked: bool) -> Iterator[Shape]:
    at, kind = plan.points[node], plan.kinds[node]
    ring = plan.reach(node) + 4.5
    if marked:
        yield Box(xy(at), (2 * ring, 2 * ring), ring, None, FAULT, 2.5, role="fault")
    if len(plan.groups.get(node, ())) > 1:
        # A group looks like a pile of nodes.
        yield from symbols.node(at + 3 - 3j, "node", plan.reach(node))
    yield from symbols.node(at, kind, plan.radius)
    if node in plan.name_places:
        place, terminal = plan.name_places[node], kind in ("source", "destination")
        colour = FAULT if kind == "unknown" else PAPER if terminal and plan.names_inside else INK
        if not plan.names_inside:
            yield Box(xy(place), xy(plan.name_size(node)), 3, PAPER, opacity=0.8)
        yield centred(xy(place), plan.names[node], plan.text_size, colour, terminal, "name")
    if marked:
        # On the side away from a name that stands beside the node.
        away = at - plan.name_places.get(node, at) or 1 - 1j
        yield from symbols.cross(at + away / abs(away) * (ring + 2))
