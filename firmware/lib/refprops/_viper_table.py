"""Lay a curve out as `_viper` reads it. Apart from it, so that a board can then free this code."""

import struct

from uctypes import addressof

from refprops._viper import BIAS, CELL_BITS, INDEX_AT, RECORD_BYTES, evaluator

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


def curve_evaluator(curve: "Any", first: int) -> "Any":
    """`_tables` has checked that the curve holds a segment for every pressure in its range."""
    low, high = curve[:2]
    cells = 1
    while cells << CELL_BITS <= high:
        cells *= 2
    first_record = (INDEX_AT + cells - 1) // RECORD_BYTES + 1
    table = bytearray((first_record + len(curve) - 2) * RECORD_BYTES)
    struct.pack_into("5i", table, 0, cells - 1, low, high, first, first_record)
    for n, (a, b, c, d) in enumerate(curve[2:]):
        record = first_record + n
        octave, half = divmod(first + n - 2, 2)
        struct.pack_into("5i", table, record * RECORD_BYTES, a, b, c + BIAS, d + BIAS, octave)
        start = max(2 + half << octave + 7, low)
        end = min(3 + half << octave + 7, high + 1)
        for cell in range((start - 1 >> CELL_BITS) + 1, end >> CELL_BITS):
            table[INDEX_AT + cell] = record
    return evaluator(table, addressof(table), cells)
