"""What `--extra` says of a variant's extras: the only values to draw, or where to take them from.

A *setting* is one `NAME=VALUE,VALUE` or `NAME=@ATTRIBUTE`. Its values take the place of those that
the variant declares, and need not be among them.
"""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from wrm.errors import InputError
from wrm.model import Problem
from wrm.model.problem import ruled_part
from wrm.problems.definition import Definition, definition_of
from wrm.problems.variants.case import VariantCase, parts_of
from wrm.problems.variants.extras import SPREAD, Extra, Scope
from wrm.problems.variants.variant import Variant
from wrm.text import show, suggest
from wrm.topology import Topology


@dataclass(frozen=True)
class Setting:
    """One `--extra`. It has `values`, or else the name of a topology's `attribute`."""

    #: As it is typed.
    text: str
    name: str
    scope: Scope
    values: Sequence[Any] = field(default=(), compare=False)
    attribute: str | None = None
    #: Whether the variant's own values include text. If not, an attribute may not be text.
    takes_text: bool = True

    def fixed_at(self, value: Any) -> Self:
        """The setting that has only this value."""
        text = f"{self.name}={json.dumps(value, ensure_ascii=False)}"
        return type(self)(text, self.name, self.scope, (value,))

    def admits(self, case: Problem) -> bool:
        """Whether a case has no other values than these. Any value may come from a topology."""
        case = ruled_part(case)
        if self.attribute or not isinstance(case, VariantCase) or self.name not in case.values:
            return True
        scope, held = case.values[self.name]
        return all(value in self.values for value in ([held] if scope == "case" else held.values()))

    def taken_from(self, topology: Topology) -> dict[Any, Any]:
        """The attribute's value by node, or by link either way round. Raises InputError."""
        attribute = (self.attribute or "").lower()
        on_links = self.scope == "each_link"
        known: Any = topology.link_attributes if on_links else topology.node_attributes
        taken = {}
        for part in topology.links if on_links else topology.nodes:
            own = known.get(part, {})
            if attribute not in own:
                others = f"it has {', '.join(map(show, own))}" if own else "it has no attribute"
                raise InputError(
                    f"--extra {self.text}: in {topology.name}, the {SPREAD[self.scope]} "
                    f"{show(part)} has no {show(self.attribute)}; {others}"
                )
            if isinstance(own[attribute], str) and not self.takes_text:
                raise InputError(
                    f"--extra {self.text}: in {topology.name}, the {SPREAD[self.scope]} "
                    f"{show(part)} has the text {show(own[attribute])}; write a number, as 1400.5"
                )
            taken[part] = own[attribute]
        turned = {link[::-1]: value for link, value in taken.items()} if on_links else {}  # type: ignore[index]
        return turned | taken


def parse(text: str) -> tuple[str, Sequence[Any], str | None]:
    """The name in a setting, its values, and its attribute. Raises InputError."""
    name, equals, said = (word.strip() for word in text.partition("="))
    if not equals or not name.isidentifier() or said in ("", "@"):
        raise InputError(f"--extra is {show(text)}; write NAME=VALUE,VALUE or NAME=@ATTRIBUTE")
    if said.startswith("@"):
        return name, (), said[1:]
    try:
        values = Extra.of("case", json.loads(f"[{said}]")).values
    except (ValueError, RecursionError, InputError):
        raise InputError(
            f"--extra {show(text)}: the values must be JSON, with commas between them; "
            f"""a string needs its quotes, as in '{name}="word"'"""
        ) from None
    distinct = {json.dumps(value): value for value in values}
    return name, tuple(distinct.values()), None


def settings_for(problem: Definition, texts: Iterable[str]) -> tuple[Setting, ...]:
    """The settings in some texts, if they fit a problem. Raises InputError."""
    extras = problem.extras if isinstance(problem, Variant) else {}
    settings: dict[str, Setting] = {}
    for text in texts:
        name, values, attribute = parse(text)
        if name not in extras:
            hint = suggest(name, list(extras)) or f"; it has {', '.join(extras) or 'none'}"
            if not isinstance(problem, Variant):
                hint = "; give a variant with --problem FILE.py:RULE"
            raise InputError(f"--extra {show(text)}: {problem.kind} has no extra {name}{hint}")
        if name in settings:
            raise InputError(f"--extra is given twice for {name}; put commas between its values")
        scope = extras[name].scope
        if attribute and scope not in ("each_node", "each_link"):
            raise InputError(
                f"--extra {show(text)}: a topology has attributes for nodes and links, "
                f"and {name} is for neither"
            )
        own = extras[name].values
        takes_text = not isinstance(own, range) and any(isinstance(value, str) for value in own)
        settings[name] = Setting(text, name, scope, values, attribute, takes_text)
    return tuple(settings.values())


def extras_from(settings: Iterable[Setting], case: Problem) -> dict[str, Any]:
    """The extras that the settings with a single value give to a case, by name."""
    case = ruled_part(case)
    extras = {}
    for setting in settings:
        if len(setting.values) != 1:
            continue
        (value,) = setting.values
        if setting.scope == "case":
            extras[setting.name] = value
        elif definition_of(case.plain.kind).structure is not None:
            extras[setting.name] = dict.fromkeys(parts_of(case.plain, setting.scope), value)
    return extras
