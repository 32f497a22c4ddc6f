"""The extras of a simulated network: given, taken from its topology, or drawn once."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from math import prod
from random import Random
from typing import Any

from wrm.errors import InputError
from wrm.problems.variants.extras import Scope
from wrm.problems.variants.settings import Setting
from wrm.problems.variants.variant import Variant
from wrm.topology import Topology

_MOST_CHOICES = 1000


@dataclass(frozen=True)
class NetworkExtras:
    """Without a variant there is one choice, of nothing."""

    #: Each choice of the extras that have a single value, be it for the case or for every tree.
    choices: Sequence[Mapping[str, Any]] = ({},)
    #: The names of those that differ between the choices.
    swept: Sequence[str] = ()
    #: The extras of the nodes and of the links, which are the same in every choice.
    of_parts: Mapping[str, Mapping[Any, Any]] = field(default_factory=dict)
    scopes: Mapping[str, Scope] = field(default_factory=dict)
    #: The names of those that the seed decided.
    drawn: Sequence[str] = ()

    def at(self, choice: int) -> dict[str, Any]:
        """All the extras of one choice, as a Scheme takes them."""
        return {**self.choices[choice], **self.of_parts}

    def swept_at(self, choice: int) -> dict[str, Any]:
        """What tells one choice from the others."""
        return {name: self.choices[choice][name] for name in self.swept}


def choose_extras(
    variant: Variant, settings: Sequence[Setting], topology: Topology, *, directed: bool, seed: int
) -> NetworkExtras:
    """The extras that the settings ask for. Raises InputError."""
    given = {setting.name: setting for setting in settings}
    single: dict[str, Sequence[Any]] = {}
    of_parts = {}
    drawn = []
    for name, extra in variant.extras.items():
        # Each extra has its own stream, so that fixing one leaves the others as they were.
        rng = Random(f"extra {seed} {name}")
        setting = given.get(name)
        values = setting.values if setting else extra.values
        if extra.scope in ("case", "each_tree"):
            single[name] = values if setting else [rng.choice(values)]
            is_drawn = setting is None
        else:
            on_links = extra.scope == "each_link"
            if setting and setting.attribute:
                known = setting.taken_from(topology)
            else:
                known = _drawn_for_parts(topology, on_links, values, rng)
            parts = topology.links_as(directed=directed) if on_links else topology.nodes
            of_parts[name] = {part: known[part] for part in parts}
            is_drawn = setting is None or len(values) > 1
        if is_drawn:
            drawn.append(name)

    if (number := prod(map(len, single.values()))) > _MOST_CHOICES:
        raise InputError(f"--extra makes {number:,} choices, and the most is {_MOST_CHOICES:,}")
    return NetworkExtras(
        choices=[dict(zip(single, each, strict=True)) for each in product(*single.values())],
        swept=[name for name, values in single.items() if len(values) > 1],
        of_parts=of_parts,
        scopes={name: extra.scope for name, extra in variant.extras.items()},
        drawn=drawn,
    )


def _drawn_for_parts(
    topology: Topology, on_links: bool, values: Sequence[Any], rng: Random
) -> dict[Any, Any]:
    if not on_links:
        return {node: rng.choice(values) for node in topology.nodes}
    listed = {link: rng.choice(values) for link in topology.links}
    # The two directions of one fibre share its value, as they would share an attribute.
    return {link[::-1]: value for link, value in listed.items()} | listed
