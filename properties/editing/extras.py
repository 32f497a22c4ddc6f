"""The extras of a variant's case under edit.

A variant is edited by its base's editor, which holds an `Extras` and tells it of each edit that
renames, copies or adds a node or a link. A slot without a value is open, as a weight can be: `fill`
draws it, and otherwise it is built with the extra's first value. The value of a part that is gone
may stay behind, and is dropped before another part can take that name by renaming.

Edits split, merge and renumber light-trees, so the value of a tree is kept on each of its links. A
tree that is built takes the value of the first of its links that has one.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from random import Random
from typing import Any, NamedTuple

from wrm.model import Instance, Link, Problem
from wrm.model.problem import OnNetwork
from wrm.problems.variants.case import VariantCase, parts_of
from wrm.problems.variants.extras import Scope
from wrm.problems.variants.settings import Setting
from wrm.problems.variants.stated import with_decimals
from wrm.problems.variants.variant import Variant
from wrm.topology import Topology

#: An extra's name, with a node, a link, or None for the case as a whole.
Slot = tuple[str, Any]

_ON_LINKS = ("each_link", "each_tree")


class Parts(NamedTuple):
    """The nodes, or the elements, and the links that an editor has at one moment."""

    nodes: Sequence[Hashable]
    links: Sequence[Link] = ()
    directed: bool = False


@dataclass
class Extras:
    """The values of a variant's extras, by slot."""

    variant: Variant
    #: The edits of the base that make a solution likelier.
    easing: tuple[Callable[[Any, Random], None], ...]
    values: dict[Slot, Any] = field(default_factory=dict)
    #: As in `VariantCase`. An edit keeps it, or the rule would see weights of another size.
    decimals: int = 0
    #: By an extra's name, the values that take the place of the variant's own.
    allowed: Mapping[str, Sequence[Any]] = field(default_factory=dict)

    def copy(self) -> "Extras":
        """Extras that start where these are."""
        return replace(self, values=self.values.copy())

    def choices(self, name: str) -> Sequence[Any]:
        """The values from which an extra is drawn."""
        return self.allowed.get(name) or self.variant.extras[name].values

    def keep_to(self, settings: Sequence[Setting]) -> None:
        """Draw only what the settings allow from now on, and open each slot that holds another."""
        self.allowed = {setting.name: setting.values for setting in settings if setting.values}
        if self.allowed:
            self.values = {
                (name, part): value
                for (name, part), value in self.values.items()
                if name not in self.allowed or value in self.allowed[name]
            }

    def take_from(self, topology: Topology, settings: Sequence[Setting]) -> None:
        """Give the nodes and links the attributes that the settings name. Raises InputError."""
        for setting in settings:
            if setting.attribute:
                taken = setting.taken_from(topology)
                self.values |= {(setting.name, part): value for part, value in taken.items()}

    def slots(self, parts: Parts, name: str) -> list[Slot]:
        """Where the case has a value of one extra."""
        scope = self.variant.extras[name].scope
        if scope == "case":
            return [(name, None)]
        return [(name, part) for part in (parts.nodes if scope == "each_node" else parts.links)]

    def _key(self, parts: Parts, slot: Slot) -> Slot:
        """The slot under which a value is kept. An undirected link may be written either way."""
        name, part = slot
        if self.variant.extras[name].scope not in _ON_LINKS or parts.directed:
            return slot
        turned = name, part[::-1]
        return turned if turned in self.values else slot

    def rename(self, parts: Parts, names: Mapping[Any, Any]) -> None:
        """Follow a renaming of the parts' nodes. Where two fall together, the first value stays."""
        values: dict[Slot, Any] = {}
        for name, extra in self.variant.extras.items():
            for slot in self.slots(parts, name):
                key = self._key(parts, slot)
                if key not in self.values:
                    continue
                _, part = key
                if extra.scope in _ON_LINKS:
                    part = tuple([names.get(end, end) for end in part])
                elif extra.scope == "each_node":
                    part = names.get(part, part)
                values.setdefault((name, part), self.values[key])
        self.values = values

    def absorb(self, parts: Parts, other: "Extras") -> None:
        """Take in the values of an added case. Where both have one, this one's stays."""
        self.rename(parts, {})
        self.values = other.values | self.values

    def inherit(self, parts: Parts, new: Any, old: Any) -> None:
        """Give a new link or node the values of an old one."""
        is_link = isinstance(old, tuple) and old not in parts.nodes
        scopes = _ON_LINKS if is_link else ("each_node",)
        for name, extra in self.variant.extras.items():
            if extra.scope in scopes and (key := self._key(parts, (name, old))) in self.values:
                self.values[self._key(parts, (name, new))] = self.values[key]

    def draw(self, parts: Parts, name: str, slots: list[Slot], rng: Random) -> None:
        """Give slots random values, from a few that are drawn first so that some values prevail."""
        values = self.choices(name)
        few = [rng.choice(values) for _ in range(rng.choice((1, 2, 3, 8)))]
        self.values |= {self._key(parts, slot): rng.choice(few) for slot in slots}

    def fill(self, parts: Parts, rng: Random) -> None:
        """Give each open slot a random value."""
        for name in self.variant.extras:
            slots = self.slots(parts, name)
            open_slots = [slot for slot in slots if self._key(parts, slot) not in self.values]
            self.draw(parts, name, open_slots, rng)

    def forget_half(self, rng: Random) -> None:
        """Open some slots, which then take the first value. That is often the most lenient."""
        self.values = {slot: value for slot, value in self.values.items() if rng.getrandbits(1)}

    def around(self, base: Problem, parts: Parts) -> Problem:
        """The variant's case, given the case that the base's editor has built of its parts."""
        if isinstance(base, OnNetwork):
            return base.on(self.around(base.network, parts))
        values: dict[str, tuple[Scope, Any]] = {}
        for name, extra in self.variant.extras.items():
            first = self.choices(name)[0]
            if extra.scope == "case":
                values[name] = "case", self.values.get((name, None), first)
                continue
            held = {}
            for part, places in places_of(base, extra.scope).items():
                keys = [self._key(parts, (name, place)) for place in places]
                held[part] = next((self.values[key] for key in keys if key in self.values), first)
            values[name] = extra.scope, held
        variant = self.variant
        base = with_decimals(base, self.decimals)
        return VariantCase(variant.kind, base, values, variant.cost is not None)


def places_of(base: Problem, scope: Scope) -> dict[Any, Sequence[Any]]:
    """For each part that has a value of an extra, the nodes or links under which that is kept."""
    if scope == "each_tree" and isinstance(base, Instance):
        return {tree.id: tree.links for tree in base.trees}
    return {part: (part,) for part in parts_of(base, scope)}
