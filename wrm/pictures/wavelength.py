"""Drawing one wavelength of a network."""

from wrm.model import Link
from wrm.pictures import symbols
from wrm.pictures.network import draw_extras, draw_nodes, stroke
from wrm.pictures.panels import Panel, Strand, StrandState
from wrm.pictures.plan import NetworkPlan
from wrm.pictures.shapes import Shape
from wrm.pictures.symbols import FAINT, FAULT, GONE, INK, PAPER, STRAY, blend

_TAGS: dict[StrandState, symbols.TagState] = {
    "lit": "plain",
    "left": "spared",
    "came": "retuned",
    "leaving": "retuned",
}


def draw_wavelength(plan: NetworkPlan, panel: Panel) -> list[Shape]:
    """From back to front: the bands, links, tags, nodes, and the marks of the fault."""
    faulty = {plan.key(link) for link in panel.fault_links}
    routed = {plan.key(link) for link in plan.taken(panel)}
    entered = {link for each in panel.strands if each.state == "came" for link in each.links}
    topmost = {link: strand for strand in panel.strands for link in strand.links}
    links = [link for link in plan.curves if link in plan.bundles or link in routed | faulty]
    strays = {link for link in links if link not in plan.bundles}
    shapes: list[Shape] = []
    # A band that lies under another is wider, so that it is still seen.
    layers = [
        ("move", entered, 19),
        ("route", routed & faulty, 19),
        ("route", routed - faulty, 13),
        ("fault", faulty | strays, 12),
    ]
    for role, members, width in layers:
        bands = [symbols.band(plan.curves[link], role, width) for link in links if link in members]
        shapes += [edge for edge, _ in bands] + [inside for _, inside in bands]
    for link in sorted(links, key=lambda link: (link in routed, link in topmost)):
        shapes += _link(plan, link, topmost.get(link), link in routed)
    for link, place in plan.tags.items():
        corner = 0j
        if strand := topmost.get(link):
            shapes += symbols.tag(place, strand.style, _TAGS[strand.state])
            corner = symbols.tag_size(strand.style).real / 2 + (3 - 10j)
        if link in faulty:
            shapes += symbols.cross(place + corner)
    return [*shapes, *draw_extras(plan), *draw_nodes(plan, panel, routed | faulty)]


def _link(plan: NetworkPlan, link: Link, strand: Strand | None, routed: bool) -> list[Shape]:
    if link not in plan.bundles:
        return stroke(plan, link, FAULT, 1.6, STRAY, "stray")
    if strand is None:
        colour, width = (INK, 1.5) if routed else (FAINT, 1.2)
        return stroke(plan, link, colour, width, (), "free")
    _, colour, dash = strand.style
    if strand.state == "left":
        return stroke(plan, link, blend(colour, PAPER, 0.25), 2.0, GONE, "left")
    return stroke(plan, link, colour, 3.0, dash, "tree")
