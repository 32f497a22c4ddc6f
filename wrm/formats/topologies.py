"""Loading a topology: one of topohub's by name, or a file in any of the formats."""

import os
import re
import unicodedata
from pathlib import Path
from typing import Any

from wrm.errors import InputError
from wrm.formats.edge_list import parse_edge_list
from wrm.formats.gml import parse_gml
from wrm.formats.gnpy import parse_gnpy
from wrm.formats.graphml import parse_graphml
from wrm.formats.instance_json import instance_from_json, sequence_from_json
from wrm.formats.lines import content_lines
from wrm.formats.node_link import parse_node_link
from wrm.formats.reading import Source, json_value, located, read_text, source_name
from wrm.formats.sndlib_native import parse_sndlib_native
from wrm.formats.sndlib_xml import parse_sndlib_xml
from wrm.formats.topohub_names import find_topology, topology_names
from wrm.formats.topology_builder import TopologyBuilder
from wrm.formats.xml_tree import parse_xml
from wrm.model import Instance
from wrm.problems.sequences.case import graph_of, is_sequence
from wrm.text import show
from wrm.topology import Topology

__all__ = ["load_topology", "topology_names"]

_SUFFIXES = (".gml", ".graphml", ".xml", ".json", ".txt", ".csv", ".tsv", ".edges", ".edgelist")
_GML = re.compile(r"^(?:[^#\n]*[ \t])?graph\s*\[", re.IGNORECASE | re.MULTILINE)
_SNDLIB = re.compile(r"^[ \t]*(?:\?SNDlib|NODES[ \t]*\()", re.IGNORECASE | re.MULTILINE)
_STP = re.compile(r"^[ \t]*SECTION[ \t]+Graph", re.IGNORECASE | re.MULTILINE)
_JSON = re.compile(r'\{|\[\s*(?:[\[{"]|$)')
_GNPY_WRAPPER = "gnpy-network-topology:topology"


def load_topology(
    name_or_path: Source, *, keep_directions: bool = False, encoding: str | None = None
) -> Topology:
    """The topology in a file (`-` is standard input), or else topohub's of that name.

    A file may be GML, GraphML, SNDlib's native format or XML, node-link or GNPy JSON, an edge
    list, or an instance. Links are two-way fibre unless `keep_directions`. Parallel links are
    merged and self-loops dropped, with a warning. `encoding` is for a file that is not Unicode.

    Raises InputError, naming the file, the place and the cause, or the nearest names.

    >>> polska = load_topology("polska")
    >>> polska.name, len(polska.nodes), polska.links[0]
    ('sndlib/polska', 12, ('Gdansk', 'Warsaw'))
    """
    if isinstance(name_or_path, str) and not _is_file(name_or_path):
        name, path = find_topology(name_or_path)
        builder = parse_node_link(json_value(read_text(path)))
        return builder.finish(name, keep_directions=keep_directions)
    name = source_name(name_or_path)
    text = read_text(name_or_path, encoding=encoding, unmarked="guess")
    with located(name):
        # An accent may be part of its letter in one place, and a mark of its own in another.
        builder = _parse(unicodedata.normalize("NFC", text), Path(name_or_path).suffix.lower())
        return builder.finish(name, keep_directions=keep_directions)


def _is_file(text: str) -> bool:
    """Whether a text is meant as a path. A folder does not hide the topology of its name."""
    if text == "-" or Path(text).is_absolute() or text.startswith("."):
        return True
    # Unlike pathlib's, these two never raise, however long the name is.
    present = os.path.exists(text) and not os.path.isdir(text)  # noqa: PTH110, PTH112
    return present or text.lower().endswith(_SUFFIXES)


def _parse(text: str, suffix: str) -> TopologyBuilder:
    """The content decides; the suffix only picks the reader that explains a broken file."""
    first = next(content_lines(text), (0, ""))[1].strip()
    if not first:
        raise InputError("it is empty")
    if first.startswith("<"):
        return _parse_xml(text)
    if _JSON.match(first):
        return _parse_json(json_value(text))
    if _GML.search(text):
        return parse_gml(text)
    if _SNDLIB.search(text):
        return parse_sndlib_native(text)
    if _STP.search(text):
        raise InputError("it is a Steiner problem, which `wrm convert` reads")
    if suffix == ".gml":
        return parse_gml(text)
    if suffix in (".xml", ".graphml"):
        return _parse_xml(text)
    return _parse_json(json_value(text)) if suffix == ".json" else parse_edge_list(text)


def _parse_xml(text: str) -> TopologyBuilder:
    root = parse_xml(text)
    if root.tag == "graphml":
        return parse_graphml(root)
    if root.tag == "network":
        return parse_sndlib_xml(root)
    raise InputError(f"its root element is {show(root.tag)}, not GraphML's or SNDlib's")


def _parse_json(data: Any) -> TopologyBuilder:
    if not isinstance(data, dict):
        raise InputError(f"a topology in JSON is a node-link or GNPy object, not {show(data)}")
    if _GNPY_WRAPPER in data or "elements" in data or "connections" in data:
        return parse_gnpy(data.get(_GNPY_WRAPPER, data))
    if is_sequence(data):
        return _of_instance(graph_of(sequence_from_json(data)))
    if "destinations" not in data and not str(data.get("format")).startswith("wrm-"):
        return parse_node_link(data)
    # A topology has no use for the trees' weights, which may have decimals.
    for tree in data["trees"] if type(data.get("trees")) is list else ():
        if type(tree) is dict and type(tree.get("weight")) is float:
            tree["weight"] = 1
    return _of_instance(instance_from_json(data))


def _of_instance(instance: Instance) -> TopologyBuilder:
    builder = TopologyBuilder()
    for node in instance.nodes:
        builder.add_node(node, position=instance.positions.get(node))
    for u, v in instance.links:
        builder.add_link(u, v, one_way=instance.directed)
    return builder
