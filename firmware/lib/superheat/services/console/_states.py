"""The command `state`."""

from superheat import _rarely_used
from superheat.units import margins, references, states, typed

from ._dispatch import table

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from typing import Any

    from . import Console
    from ._dispatch import Reply

_USAGE = "use state [FLUID] X=VALUE Y=VALUE, with two of %s" % ", ".join(states.SYMBOLS)


def _last_word(text: str) -> "tuple[str, str]":
    words = text.split()
    if not words or words[-1].lower() not in states.SYMBOLS:
        raise ValueError(_USAGE)
    return " ".join(words[:-1]), words[-1].lower()


def do_state(console: "Console", arguments: str) -> "Reply":
    ashrae = arguments.lower().endswith(" ashrae")
    parts = (arguments[:-7] if ashrae else arguments).split("=")
    if len(parts) != 3:
        raise ValueError(_USAGE)
    name, first = _last_word(parts[0])
    text, second = _last_word(parts[1])
    if first == second:
        raise ValueError(_USAGE)
    texts = [text.rstrip(",;"), parts[2].strip()]
    _rarely_used.free_cycle()
    fluid = console.fluid(name)
    us, air_pa = console.circuit.settings.units, console.air_pa()
    zeros, reference = references.zeros(fluid, ashrae), references.name(fluid, ashrae)

    def solve(*both: str) -> "dict[str, Any]":
        return states.solve(fluid, {first: both[0], second: both[1]}, zeros, us, air_pa)

    console.warning = typed.gauge_warning(
        texts, lambda *gauge: states.brief(solve(*gauge), (first, second), us)
    )
    state = solve(*texts)
    result = {key: state[key] for key in states.SYMBOLS[2:] + ("phase",)}
    result.update({key + "_mk": state[key] for key in margins.NAMES})
    result.update(p_pa=round(state["p"] * 1000), t_mk=round(state["t"] * 1000))
    result.update(fluid=fluid.name, reference=reference)

    def render() -> "Iterator[str]":
        rows = [("fluid", fluid.name), ("phase", state["phase"])] + states.rows(state, us, air_pa)
        return table(references.marked(rows, reference))

    return result, render
