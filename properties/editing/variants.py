"""The space of a variant: its base's, with editors that carry extras, and with edits of those."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from random import Random
from typing import Any, ParamSpec

from wrm.model import Problem
from wrm.problems.variants.case import VariantCase
from wrm.problems.variants.stated import decimals_of
from wrm.problems.variants.variant import Variant
from wrm.properties.editing.editor import Editor, Space, chunks
from wrm.properties.editing.extras import Extras, Slot, places_of

_P = ParamSpec("_P")

# The mutations that change an extra, for each one of the base's.
_MUTATED = 0.2


def with_extras(base: Space[Any], variant: Variant) -> Space[Any]:
    """The space of a variant, given that of its base."""
    easing = base.relax, base.widen

    def edit(case: Problem) -> Editor:
        plain = case.plain
        editor: Editor = base.edit(plain)
        editor.extras = Extras(variant, easing, values_of(case), decimals_of(plain))
        return editor

    def with_open_extras(make: Callable[_P, Editor]) -> Callable[_P, Editor]:
        def made(*arguments: _P.args, **keywords: _P.kwargs) -> Editor:
            editor = make(*arguments, **keywords)
            editor.extras = Extras(variant, easing)
            return editor

        return made

    changes = round(_MUTATED * len(base.mutations)) if variant.extras else 0
    return replace(
        base,
        edit=edit,
        fresh=with_open_extras(base.fresh),
        hard=with_open_extras(base.hard) if base.hard else None,
        plain=with_open_extras(base.plain) if base.plain else None,
        on_network=with_open_extras(base.on_network) if base.on_network else None,
        covering=with_open_extras(base.covering) if base.covering else None,
        mutations=(*base.mutations, *[change_extra] * changes),
        passes=(*base.passes, plainer_extras),
        detail=lambda case: base.detail(case.base) + rank_of_extras(case),
    )


def values_of(case: Problem) -> dict[Slot, Any]:
    """A case's extras by slot. A case of the base has none."""
    if not isinstance(case, VariantCase):
        return {}
    values: dict[Slot, Any] = {}
    for name, (scope, value) in case.values.items():
        if scope == "case":
            values[name, None] = value
            continue
        for part, places in places_of(case.base, scope).items():
            for place in places:
                values[name, place] = value[part]
    return values


def rank_of_extras(case: Problem) -> int:
    """How far a case's extras are from their first values, in all."""
    if not isinstance(case, VariantCase):
        return 0
    extras = case.variant().extras
    return sum(extras[name].rank(value) for (name, _), value in values_of(case).items())


def change_extra(editor: Editor, rng: Random) -> None:
    """Draw one value of an extra afresh, or many."""
    extras = editor.extras
    if extras is None or not extras.variant.extras:
        return
    parts = editor.parts()
    name = rng.choice(list(extras.variant.extras))
    slots = extras.slots(parts, name)
    wanted = rng.choice((1, 1, 2, len(slots)))
    extras.draw(parts, name, rng.sample(slots, min(len(slots), wanted)), rng)


def plainer_extras(editor: Editor) -> Iterator[Editor]:
    """Move values towards the first: many to the first at once, then each as far as it goes."""
    extras = editor.extras
    if extras is None:
        return
    for name, extra in extras.variant.extras.items():
        slots = [slot for slot in extras.values if slot[0] == name]
        raised = [slot for slot in slots if extra.rank(extras.values[slot])]
        changes = [dict.fromkeys(chunk, 0) for chunk in chunks(raised)]
        for slot in raised:
            rank = extra.rank(extras.values[slot])
            changes += [{slot: rank - (rank >> halved)} for halved in range(1, rank.bit_length())]
        for change in changes:
            twin = editor.copy()
            plainer = {slot: extra.values[rank] for slot, rank in change.items()}
            twin.extras = replace(extras, values=extras.values | plainer)
            yield twin
