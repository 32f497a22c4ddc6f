"""Drawing a variant's extras."""

from hypothesis import strategies as st

from wrm.properties.cases.domain import Domain
from wrm.properties.editing.editor import Editor


def draw_extras(draw: st.DrawFn, editor: Editor, domain: Domain) -> None:
    """Give each extra of a case, if it has any, a value that shrinks towards the first."""
    extras = editor.extras
    if extras is None:
        return
    editor.keep_to(domain)
    for name in extras.variant.extras:
        values = extras.choices(name)
        for slot in extras.slots(editor.parts(), name):
            extras.values[slot] = values[draw(st.integers(0, len(values) - 1))]
