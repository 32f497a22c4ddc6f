"""The colours and symbols that the network and its legend share."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from typing import Literal, NamedTuple

from wrm.model import LightTree, Node
from wrm.pictures.curves import Curve, xy
from wrm.pictures.lettering import centred, text_width
from wrm.pictures.shapes import Box, Line, Shape, Triangle

PAPER = "#ffffff"
INK = "#1f2328"
MUTED = "#59636e"
FAINT = "#b9c0c8"
RULE = "#dfe3e8"
FAULT = "#c8102e"
WEIGHT = "#005f96"

# From Okabe and Ito's and from Paul Tol's palettes for colour-blind readers, without their
# yellows and reds, which here mean the route and the fault.
_COLOURS = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#332288", "#56b4e9", "#882255", "#999933")
_DASHES = ((), (7.0, 5.5), (0.1, 5.0), (9.0, 5.0, 0.1, 5.0), (2.5, 5.0), (15.0, 6.0))
_BANDS = {
    "route": ("#b8921a", "#fff0a0"),
    "fault": (FAULT, "#ffdcdc"),
    "move": ("#8c959f", "#e6ebf1"),
}
#: The dashes of a link that the network lacks, and of a tree that has left a wavelength.
STRAY = (3.0, 4.5)
GONE = (0.1, 4.0)
TAG_TEXT = 10.0
HALO = 6
# A target may return any amount of rubbish, and a little of it makes the point.
MOST_STRAYS = 20

Kind = Literal["node", "source", "destination", "unknown"]
TagState = Literal["plain", "retuned", "spared"]


class TreeStyle(NamedTuple):
    """How one tree is told from the others: three ways, so that no one of them must do."""

    label: str
    colour: str
    dash: tuple[float, ...]


def tree_styles(trees: Sequence[LightTree], labels: Sequence[str]) -> dict[Hashable, TreeStyle]:
    """A style for each tree's id.

    Each round of the palette has its own dashes and its own shade. Within a round, a tree takes
    the hue that is rarest among the trees that it meets.
    """
    styles, unused = {}, list[str]()
    hues_at = defaultdict[Node, Counter[str]](Counter)
    for index, (tree, label) in enumerate(zip(trees, labels, strict=True)):
        lap, unused = index // len(_COLOURS), unused or list(_COLOURS)
        met = [hues_at[node] for node in tree.nodes]
        clashes = [sum(hues[hue] for hues in met) for hue in unused]
        hue = unused.pop(clashes.index(min(clashes)))
        for hues in met:
            hues[hue] += 1
        shaded = blend(hue, INK, 0.4 * lap / (lap + 2))
        styles[tree.id] = TreeStyle(label, shaded, _DASHES[lap % len(_DASHES)])
    return styles


def weight_style(label: str) -> TreeStyle:
    """The style of a tag that holds a weight and no tree."""
    return TreeStyle(label, WEIGHT, ())


def _channels(colour: str) -> bytes:
    return bytes.fromhex(colour[1:])


def blend(colour: str, other: str, share: float) -> str:
    """A colour moved a share of the way to another."""
    pairs = zip(_channels(colour), _channels(other), strict=True)
    return "#" + bytes(round(a + (b - a) * share) for a, b in pairs).hex()


def band(curve: Curve, role: str, width: float) -> tuple[Line, Line]:
    """The edge and the inside of the band that lies under a route, a moved tree or a fault."""
    edge, inside = _BANDS[role]
    return Line(curve.points, edge, width + 2, role=role), Line(curve.points, inside, width)


def arrowhead(curve: Curve, colour: str, length: float) -> Triangle:
    """An arrowhead whose tip is at the end of a curve."""
    back = curve.trimmed(0, length).end - curve.end
    base = curve.end + back
    return Triangle((xy(curve.end), xy(base + 0.42j * back), xy(base - 0.42j * back)), colour)


def node_radius(kind: Kind, radius: float) -> float:
    """How far a node's symbol reaches, where a plain node's reaches `radius`."""
    return radius + (3.5 if kind in ("source", "destination") else 0)


def node(at: complex, kind: Kind, radius: float) -> list[Shape]:
    """A dark square for the source, a ringed disc for a destination, else a circle."""

    def disc(r: float, fill: str, edge: str | None, role: str, *dash: float) -> Box:
        return Box(xy(at), (2 * r, 2 * r), r, fill, edge, 1.4, dash, role=role)

    if kind == "source":
        return [Box(xy(at), (2 * radius + 4, 2 * radius + 4), 2.5, INK, role=kind)]
    if kind == "destination":
        return [disc(radius + 3, PAPER, INK, kind), disc(radius, INK, None, "")]
    if kind == "unknown":
        return [disc(radius, PAPER, FAULT, kind, 2.0, 3.2)]
    return [disc(radius, PAPER, MUTED, kind)]


def halo(at: complex, radius: float) -> Box:
    """The band around a node that a solution chooses."""
    (edge, inside), size = _BANDS["route"], 2 * (radius + HALO)
    return Box(xy(at), (size, size), size / 2, inside, edge, role="route")


def tag_size(style: TreeStyle) -> complex:
    """The width and the height of a tree's tag."""
    return complex(max(text_width(style.label, TAG_TEXT, True) + 8, 15), 15)


def tag(at: complex, style: TreeStyle, state: TagState) -> list[Shape]:
    """A tree's id in a pill: filled where the route uses the tree, and pale if it spares it."""
    fill, edge, ink = PAPER, style.colour, INK
    if state == "retuned":
        red, green, blue = _channels(style.colour)
        fill, ink = (
            style.colour,
            "#000000" if 0.3 * red + 0.59 * green + 0.11 * blue > 125 else PAPER,
        )
    elif state == "spared":
        edge, ink = blend(style.colour, PAPER, 0.5), MUTED
    return [
        Box(xy(at), xy(tag_size(style)), 7.5, fill, edge, 1.2),
        centred(xy(at), style.label, TAG_TEXT, ink, state == "retuned", f"tag {state}"),
    ]


def weight(at: complex, style: TreeStyle, paid: bool) -> list[Shape]:
    """A weight, filled if the solution pays it. It is square, so as not to pass for a node."""
    fill, ink = (WEIGHT, PAPER) if paid else (blend(WEIGHT, PAPER, 0.9), WEIGHT)
    return [
        Box(xy(at), xy(tag_size(style)), 2, fill),
        centred(xy(at), style.label, TAG_TEXT, ink, paid, "weight paid" if paid else "weight"),
    ]


def note_size(text: str) -> complex:
    """The width and the height of a few words on a link."""
    return complex(text_width(text, TAG_TEXT) + 4, 13)


def cross(at: complex) -> list[Shape]:
    """The mark of a fault, which needs no colour to be seen."""
    arms = (Curve(at - arm, at, at + arm) for arm in (3 + 3j, 3 - 3j))
    return [
        Box(xy(at), (16, 16), 8, FAULT, PAPER, 1.2, role="cross"),
        *(Line(arm.points, PAPER, 1.9) for arm in arms),
    ]
