"""The status as it is published: the console's, and what Home Assistant's controls show."""

import json

from superheat import _rarely_used
from superheat.circuit import status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from superheat.circuit import Circuit

# Each request's input, and its words for 0 and 1.
REQUESTS = {"run": ("run", ("off", "on")), "mode": ("cooling", ("heating", "cooling"))}


class Report:
    def __init__(self, circuit: "Circuit") -> None:
        self._circuit = circuit
        self.reply: str | None = None
        self._prepare_cop()

    def _prepare_cop(self) -> None:
        from superheat.circuit import performance

        self._fluid = self._circuit.configuration.fluid
        self.has_cop = performance.prepare(self._circuit)
        if not self.has_cop:
            _rarely_used.free_unused_state(self._fluid)

    def cop(self) -> "dict[str, Any]":
        if self._fluid is not self._circuit.configuration.fluid:
            self._prepare_cop()
        elif self.has_cop and (self._circuit.running() or not self._circuit.hardware.valve):
            try:
                from superheat.circuit import performance

                cycle = performance.cycle(self._circuit)
                return {"cop_heating": cycle.cop_heating, "cop_cooling": cycle.cop_cooling}
            except (ValueError, MemoryError):
                pass  # the console's `cycle` says why
        return {"cop_heating": None, "cop_cooling": None}

    def payload(self, cop: "dict[str, Any]") -> bytes:
        circuit = self._circuit
        values = status.read(circuit)
        values.update(cop)
        for name, (key, words) in REQUESTS.items():
            asked = circuit.inputs.remote[key].value
            values[name + "_request"] = "auto" if asked is None else words[asked]
        values["base_setpoint_mk"] = circuit.settings.setpoint_mk
        values["reply"] = self.reply
        return json.dumps(values).encode()
