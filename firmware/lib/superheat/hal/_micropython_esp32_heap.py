"""Shares an ESP32's RAM between MicroPython and the radio, where there is enough for both.

A full heap doubles by taking RAM from ESP-IDF, and soon has what Wi-Fi needs. One large request
makes it grow by just that much instead: see gc_try_add_heap in py/gc.c. It still grows further if
control needs that.
"""

import esp32

from refprops._const import const

_GROWTH_BYTES = const(88000)
_RADIO_BYTES = const(58000)  # 41 KB to start, and the rest for packets

_anchor: "list[None]" = []  # a part of the heap that holds nothing would be given back
_radio_started = False


def _free() -> int:
    return sum(region[1] for region in esp32.idf_heap_info(esp32.HEAP_DATA))


def grow() -> None:
    global _anchor  # noqa: PLW0603
    if _free() > _GROWTH_BYTES + _RADIO_BYTES:
        try:
            _anchor = [None] * (_GROWTH_BYTES // 4)
        except MemoryError:
            return  # there is no such piece, which control can do without
        # A list shrinks in place. Not to one block, which the collector takes for none.
        while len(_anchor) > 16:
            _anchor.pop()


def check_room_for_radio() -> None:
    """A radio that fails to start keeps what it took, which the I2C driver may need."""
    global _radio_started  # noqa: PLW0603
    if not _radio_started and _free() < _RADIO_BYTES:
        # A radio also keeps its RAM through a soft reset, and nothing tells that it is running.
        raise OSError("not enough RAM for Wi-Fi. If it worked before, switch the board off and on")
    _radio_started = True
