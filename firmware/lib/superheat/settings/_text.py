"""Settings as people type and read them, and as programs exchange them."""

import refprops
from superheat import units
from superheat.units import SEA_LEVEL_PA
from superheat.units.shown import SHOWN, quantity, without_unit

from . import NAME
from ._kinds import COUNT, GAIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from . import Settings
    from ._kinds import Row


def short_name(row: "Row") -> str:
    """The name that people use, with a unit on the value instead."""
    return without_unit(row.name)


def find(settings: "Settings", name: str) -> "Row":
    """The row with this short or full name."""
    key = name.strip().lower().replace("-", "_").replace(" ", "_")
    for row in settings.rows:
        if key in (row.name, short_name(row)):
            return row
    from ._advice import unknown_setting

    raise unknown_setting(settings, name, key)


def exported(row: "Row", value: "Any") -> "Any":
    """The value for JSON: a choice is its word."""
    return row.kind[value] if isinstance(row.kind, tuple) and value is not None else value


def show(
    row: "Row", value: "Any", us: bool = False, exact: bool = False, air_pa: int = SEA_LEVEL_PA
) -> str:
    """`exact` text is metric, and parses back to the same value."""
    kind = row.kind
    if value is None:
        return "off"
    if kind == GAIN:
        return units.decimal(value, 2) + " %/K"
    if kind not in SHOWN:
        return str(exported(row, value))
    if not exact:
        return quantity(value, kind, us, air_pa)
    unit, _, decimals = SHOWN[kind]
    number = units.decimal(value - units.require(kind, unit, air_pa)[2], decimals)
    return "%s %s" % (number.rstrip("0").rstrip(".") if decimals else number, unit)


def valid(row: "Row", us: bool = False, air_pa: int = SEA_LEVEL_PA) -> str:
    """What may be typed."""
    kind = row.kind
    if kind == NAME:
        return "a fluid's name"
    if isinstance(kind, tuple):
        return "one of " + ", ".join(kind)
    low, high = (show(row, limit, us, False, air_pa) for limit in (row.low, row.high))
    limits = "from %s to %s" % (low, high)
    return limits + ", or off" if row.default is None else limits


def parse(row: "Row", text: str, us: bool = False, air_pa: int = SEA_LEVEL_PA) -> "Any":
    """The value of typed text. A bare number is in the unit shown, but a pressure needs its own."""
    kind = row.kind
    word = text.strip().lower()
    refusal = "%s must be %s" % (short_name(row), valid(row, us, air_pa))
    if kind == NAME:
        return text.strip()
    if isinstance(kind, tuple):
        if word not in kind:
            raise ValueError(refusal)
        return kind.index(word)
    if word == "off" and row.default is None:
        return None
    try:
        value = _number(kind, text, us, air_pa)
    except ValueError as error:
        raise ValueError("%s; %s" % (error, refusal))
    if not row.low <= value <= row.high:
        raise ValueError(refusal)
    return value


def _number(kind: str, text: str, us: bool, air_pa: int) -> int:
    if kind == COUNT:
        numerator, denominator, unit = units.split(text)
        if unit or numerator % denominator:
            raise ValueError("'%s' is not a whole number" % text)
        return numerator // denominator
    if kind == GAIN:
        return units.parse(text.lower().replace(" ", "").replace("%/k", ""), units.FRACTION, "%")
    return units.parse(text, kind, "" if kind == units.PRESSURE else SHOWN[kind][us], air_pa)


def air(settings: "Settings", changed: "dict[str, Any] | None" = None) -> int:
    """The pressure in Pa that gauge pressures count from, once the settings have `changed`."""
    altitude_m = (changed or {}).get("altitude_m", getattr(settings, "altitude_m", 0))
    if not isinstance(altitude_m, int):
        raise ValueError("altitude_m must be a whole number")
    return units.atmosphere_pa(altitude_m)


def _dew_pressure(row: "Row", text: str, fluid: "Any") -> str:
    """A pressure limit may be typed as the fluid's dew point. Any other text stays as it is."""
    typed = text.strip()
    if row.kind != units.PRESSURE or not typed or typed[0] not in "0123456789+-−.,":
        return text
    if not units.find(units.TEMPERATURE, units.split(typed)[2]):
        return text
    if not fluid:
        raise ValueError("%s as a temperature needs a fluid: give a pressure" % short_name(row))
    try:
        loaded = refprops.fluid(fluid) if isinstance(fluid, str) else fluid
        p_kpa = loaded.p_dew(units.parse(typed, units.TEMPERATURE) / 1000)
    except ValueError as error:
        raise ValueError("%s cannot be %s: %s" % (short_name(row), typed, error))
    return "%d Pa abs" % round(p_kpa * 1000)


def changes(
    settings: "Settings", given: "dict[str, Any]", us: bool = False, fluid: "Any" = None
) -> "dict[str, Any]":
    """Changes for `Settings.update`, from text under either name or integers under the full one.

    `fluid` is the fluid in force, or its name, unless the changes name another.
    """
    result: dict[str, Any] = {}
    # A pressure depends on the altitude and the fluid that are given with it.
    for name in sorted(given, key=lambda name: find(settings, name).kind == units.PRESSURE):
        row, value = find(settings, name), given[name]
        if isinstance(value, str):
            value = _dew_pressure(row, value, result.get("fluid") or fluid)
            result[row.name] = parse(row, value, us, air(settings, result))
        elif value is None or name == row.name:
            result[row.name] = value
        else:
            raise ValueError(
                '%s needs text with a unit, such as "%s"' % (name, show(row, row.high))
            )
    return result
