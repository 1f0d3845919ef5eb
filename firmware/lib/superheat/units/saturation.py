"""A fluid at saturation, from a typed pressure or temperature."""

from superheat import units
from superheat.units import properties, references

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from typing import Any

    # The label, the symbol, and the value in the library's unit.
    Value = tuple[str, str, float | None]


def is_property(word: str) -> bool:
    return "_" in word or word.lower() in ("all", "sigma")


def pressure(fluid: "Any", key: str, t: float) -> "float | None":
    """None where a fluid that was fitted to a chart has only its other line."""
    try:
        return float(fluid.sat(key, t))
    except ValueError:
        if fluid._shipped:
            raise
        return None


def points(fluid: "Any", text: str, air_pa: int) -> "list[Value]":
    """The reading, then its bubble and dew points. A blend's two curves end at different
    pressures, so one of them may be None."""
    from superheat.units import typed  # here, so that it can leave RAM before the values come

    if typed.kind_of(text) == units.TEMPERATURE:
        low, high = fluid.t_min_mk, fluid.t_max_mk
        t = typed.within(text, units.TEMPERATURE, fluid.name, low, high, air_pa) / 1000
        bubble, dew = pressure(fluid, "p_liq", t), pressure(fluid, "p_vap", t)
        return [("t", "t", t), ("p_bubble", "p", bubble), ("p_dew", "p", dew)]
    low, high = fluid.p_min_pa, max(fluid.p_max_pa, fluid._bubble_range[1])
    p_pa = typed.within(text, units.PRESSURE, fluid.name, low, high, air_pa)
    p = p_pa / 1000
    bubble = None if fluid.t_bubble_mk(p_pa) is None else fluid.t_bubble(p)
    dew = None if fluid.t_dew_mk(p_pa) is None else fluid.t_dew(p)
    return [("p", "p", p), ("t_bubble", "t", bubble), ("t_dew", "t", dew)]


def values(fluid: "Any", at: "list[Value]", words: "Sequence[str]", ashrae: bool) -> "list[Value]":
    """The properties that `words` name, at the result of `points`."""
    keys = fluid.properties() if "all" in words else words
    symbols = [key[:-4] if key[-4:] in ("_liq", "_vap") else key for key in keys]
    zeros = references.zeros(fluid, ashrae and _counted(symbols))
    found = []
    for key, symbol in zip(keys, symbols):
        t = at[0 if at[0][1] == "t" else 2 if key.endswith("_vap") else 1][2]
        found.append((key, symbol, None if t is None else fluid.sat(key, t) - zeros.get(symbol, 0)))
    return found


def reference(fluid: "Any", found: "list[Value]", ashrae: bool) -> str:
    """The name of the reference state, or nothing if no value depends on it."""
    return references.name(fluid, ashrae) if _counted([each[1] for each in found]) else ""


def rows(found: "list[Value]", us: bool, air_pa: int) -> "list[tuple[str, str]]":
    return [
        (label, "out of range" if value is None else properties.show(symbol, value, us, air_pa))
        for label, symbol, value in found
    ]


def brief(fluid: "Any", text: str, us: bool, air_pa: int) -> str:
    """The bubble and dew points, for a sentence."""
    return " and ".join("%s %s" % row for row in rows(points(fluid, text, air_pa)[1:], us, air_pa))


def _counted(symbols: "list[str]") -> bool:
    return any(symbol in references.SYMBOLS for symbol in symbols)
