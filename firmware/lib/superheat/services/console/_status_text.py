"""The status as people read it."""

from superheat import units
from superheat.circuit import status as _status
from superheat.units.shown import quantity, without_unit

from ._dispatch import table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any


def _kind(name: str) -> str:
    if name.endswith("_mk") and not name.startswith("t_"):
        return units.TEMPERATURE_DIFFERENCE
    return name[-2:]


def clock(time_s: int) -> str:
    return "%dd %02d:%02d:%02d" % (
        time_s // 86400,
        time_s // 3600 % 24,
        time_s // 60 % 60,
        time_s % 60,
    )


def lines(status: "dict[str, Any]", us: bool, air_pa: int) -> "Iterator[str]":
    rows = [("fluid", status["fluid"])]
    if status["mode"] == "gauge":
        rows.append(("mode", "gauge"))
    else:
        rows.append(("state", status["state"]))
        rows.append(("run", "on" if status["run"] else "off"))
        if status["cooling"]:
            rows.append(("mode", "cooling"))
        permit = "on" if status["permit"] else "off (%s)" % status["permit_reason"]
        rows.append(("permit", permit))
        rows.append(("protection", status["protection"]))
    for key, _ in _status.VALUES:
        name = without_unit(key)
        if name != key and status[key] is not None:
            rows.append((name, quantity(status[key], _kind(key), us, air_pa)))
        elif name == "superheat":
            rows.append((name, "unknown"))
    for name, t_mk in sorted(status.get("temperatures_mk", {}).items()):
        if t_mk is not None:
            rows.append(("t_" + name, quantity(t_mk, units.TEMPERATURE, us)))
    rows.append(("alarms", ", ".join(status["alarms"]) or "none"))
    rows.extend((name, "FAULT: " + text) for name, text in status["faults"].items())
    rows.append(("uptime", "%s since %s" % (clock(status["uptime_s"]), status["reset_cause"])))
    if "network" in status:
        rows.append(("network", status["network"]))
    if status["unsaved"]:
        rows.append(("settings", "changed, not saved"))
    return table(rows)
