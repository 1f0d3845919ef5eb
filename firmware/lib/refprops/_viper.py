"""`_portable.curve_evaluator` in machine code, with the same results bit for bit.

It reads a *table*, which `_viper_table` lays out:

- Five words: the last cell's number, the lowest and the highest pressure, and the first
  segment's number and record.
- An index, with a byte for each cell of 2**CELL_BITS Pa. The byte is the record that answers
  for the whole cell, or 0 if no one record does. The count of cells is a power of two.
- A record of five words for each segment: a, b, c + BIAS, d + BIAS, and its octave above
  2**8 Pa. Records are numbered as if they began at the start of the table.
"""

import micropython
from micropython import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    def ptr8(address: "Any") -> "Any": ...
    def ptr32(address: "Any") -> "Any": ...


INDEX_AT = const(20)
RECORD_BYTES = const(20)
CELL_BITS = const(15)
# A 64-bit port reads ptr32 as unsigned, so no word may be negative.
BIAS = const(1 << 17)


def evaluator(table: bytearray, address: int, cells: int) -> "Any":
    """The table's `address` turns into a pointer far sooner than the table itself does."""
    # Viper cannot write a small integer as an object, nor return an int where it may
    # return None; so it gets the first from here, and passes its result through a call.
    beyond_the_index = -cells << CELL_BITS
    as_object = micropython.const

    @micropython.viper
    def t_mk(p_pa: object) -> object:
        nonlocal table  # the address alone would not save it from the garbage collector
        # As objects, since int() would cut a huge pressure down to a plausible one.
        if p_pa & beyond_the_index:  # type: ignore[operator]
            return None
        x = int(p_pa)  # type: ignore[call-overload]
        k = ptr32(int(address))
        # A pointer has no bounds, and an object's own `&` can lie: hence the mask.
        record = ptr8((x >> CELL_BITS & k[0]) + int(k))[INDEX_AT]
        if not record:
            if x < k[1] or x > k[2]:
                return None
            octave = 0
            if x >> 16:
                octave = 8
            if x >> octave >> 12:
                octave += 4
            if x >> octave >> 10:
                octave += 2
            if x >> octave >> 9:
                octave += 1
            record = (x >> octave >> 7) + octave + octave - k[3] + k[4]
        k = ptr32(record * RECORD_BYTES + int(k))
        x = x << 6 >> k[4] & 8191
        # One expression, as viper would store a partial result and fetch it again.
        return as_object(
            ((((((k[3] - BIAS) * x >> 13) + k[2] - BIAS) * x >> 13) + k[1]) * x >> 15) + k[0]
        )

    return t_mk
