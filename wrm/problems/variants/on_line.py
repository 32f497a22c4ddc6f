"""A variant of WRM on a network whose trees come and go.

The extras belong to the network, and last as long as it does. They have the form in which a target
gets them, but for an extra of each tree: that is one value, which every tree has.
"""

from collections.abc import Mapping
from typing import Any

from wrm.errors import InputError
from wrm.model import Instance
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.extras import Scope
from wrm.problems.variants.variant import Variant


def network_extras(variant: Variant, network: Instance, given: Mapping[str, Any]) -> dict[str, Any]:
    """A checked copy of the extras that a user gave for a whole network. Raises InputError.

    An extra of each tree that is not given has its first listed value.
    """
    scopes: dict[str, Scope] = {}
    values = dict(given)
    for name, extra in variant.extras.items():
        scopes[name] = extra.scope
        if extra.scope == "each_tree":
            scopes[name] = "case"
            values.setdefault(name, extra.values[0])
        elif name not in given:
            raise InputError(f"{variant.kind} needs its extra {name}; give it by keyword")
    return VariantCase.checked(variant.kind, network, scopes, values, False).extras


def case_on_network(variant: Variant, instance: Instance, extras: Mapping[str, Any]) -> VariantCase:
    """The variant's case for an instance on a part of a network, given that network's extras.

    The extras are trusted, as `network_extras` returns them.
    """
    values: dict[str, tuple[Scope, Any]] = {}
    for name, extra in variant.extras.items():
        if extra.scope == "each_tree":
            shared = extras.get(name, extra.values[0])
            value = {tree.id: shared for tree in instance.trees}
        elif extra.scope == "each_link":
            value = {link: extras[name][link] for link in instance.links}
        elif extra.scope == "each_node":
            value = {node: extras[name][node] for node in instance.nodes}
        else:
            value = extras[name]
        values[name] = extra.scope, value
    return VariantCase(variant.kind, instance, values, variant.cost is not None)
