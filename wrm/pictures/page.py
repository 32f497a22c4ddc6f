"""A sheet that is filled from the top down."""

import math
from collections.abc import Sequence
from dataclasses import replace

from wrm.pictures.captions import Block
from wrm.pictures.curves import Curve, xy
from wrm.pictures.shapes import Line, Picture, Shape, ShapeGroup
from wrm.pictures.symbols import RULE

MARGIN = 18


class Page:
    """Its `width` is fixed, and leaves `room` between the margins."""

    def __init__(self, width: float) -> None:
        self.width = width
        self.room = width - 2 * MARGIN
        self._groups: list[ShapeGroup] = []
        self._y = 0.0

    def skip(self, height: float) -> None:
        """Leave a gap."""
        self._y += height

    def write(self, block: Block) -> None:
        """Add words across the whole sheet."""
        self._add(block, MARGIN, self._y)
        self._y += block.height

    def abreast(
        self,
        headings: Sequence[Block],
        drawings: Sequence[list[Shape]],
        corner: complex,
        size: complex,
        room: float,
        above: float = MARGIN,
    ) -> None:
        """Add drawings of one size side by side, each under its heading in a column `room` wide."""
        start = self._y + above
        top = start + max(block.height for block in headings)
        bottom = top + size.imag + MARGIN / 2
        for column, (block, shapes) in enumerate(zip(headings, drawings, strict=True)):
            x = column * (room + 2 * MARGIN) + MARGIN
            self._add(block, x, start - 6)
            offset = complex(x + (room - size.real) / 2, top) - corner
            self._groups.append(ShapeGroup(xy(offset), shapes, "network"))
            if column:
                self._line(complex(x - MARGIN, start), complex(x - MARGIN, bottom))
        self._y = bottom

    def rule(self, gap: float = 8) -> None:
        """Draw a line across the sheet, with a gap on either side."""
        self._y += gap
        self._line(complex(MARGIN, self._y), complex(self.width - MARGIN, self._y))
        self._y += gap

    def picture(self, description: str) -> Picture:
        """All that was added, with a margin below."""
        height = math.ceil(self._y + MARGIN - 8)
        return Picture(math.ceil(self.width), height, self._groups, description)

    def _add(self, block: Block, x: float, y: float) -> None:
        for group in block.groups:
            self._groups.append(replace(group, offset=(group.offset[0] + x, group.offset[1] + y)))

    def _line(self, start: complex, end: complex) -> None:
        self._groups.append(ShapeGroup((0, 0), [Line(Curve(start, start, end).points, RULE, 1)]))
