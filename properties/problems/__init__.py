"""One registered description for each problem, in a file that is named after the problem."""

from wrm.errors import InputError
from wrm.problems import definition, definition_of
from wrm.problems.variants.variant import Variant
from wrm.properties.problems import graph_covers, rerouting, sequences, set_cover, steiner, variants
from wrm.properties.problems.description import Description

_REGISTERED: dict[str, Description] = {}


def register(description: Description) -> Description:
    """Make a problem known to every command, by its kind. Returns the description."""
    definition.register(description.definition)
    _REGISTERED[description.definition.kind] = description
    return description


def descriptions() -> list[Description]:
    """Every registered problem, WRM first."""
    return list(_REGISTERED.values())


def description_of(kind: str) -> Description:
    """The description of the problem of this name. Raises InputError if there is none."""
    found, known = definition_of(kind), _REGISTERED.get(kind)
    if isinstance(found, Variant) and found.base and not (known and known.definition is found):
        return register(variants.describe(found, description_of(found.base)))
    if known is None:
        raise InputError(f"the problem {kind} has no space of cases to search")
    return known


for _each in (
    rerouting.describe(),
    steiner.describe_undirected(),
    steiner.describe_directed(),
    steiner.describe_node_weighted(),
    set_cover.describe(),
    graph_covers.describe_dominating_set(),
    graph_covers.describe_vertex_cover(),
    sequences.describe(),
):
    register(_each)
