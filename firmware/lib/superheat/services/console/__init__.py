"""The serial console. It never waits for the host, and costs almost nothing while idle. Private."""

import json

import refprops
from refprops._const import const
from superheat import _rarely_used
from superheat.circuit import status
from superheat.units import atmosphere_pa

from ._dispatch import answer, failure
from ._line import LineReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from superheat._interfaces import System
    from superheat.circuit import Circuit

_IDLE_MS = const(100)
_RETRY_MS = const(5)
_UNREAD_MS = const(2000)


def start(circuit: "Circuit", system: "System", config: None) -> "Console":
    return Console(circuit, system)


class Console:
    def __init__(self, circuit: "Circuit", system: "System") -> None:
        self.circuit = circuit
        self.json_mode = False
        self.stream_ms = 0
        self.warning = ""  # for the reply to the command that is under way
        self._system = system
        self._reader = LineReader(system)
        self.stages: Iterator[str | None] | None = None  # of the command under way
        self._output = b""
        self._sent = self._unread_ms = self._since_stream_ms = 0
        self._broken_line = False
        self._told_error: str | None = None
        fault = circuit.configuration.fault
        advice = "FAULT: " + fault if fault else "Try `help`."
        self._announce(
            "superheat: %s, started by %s. %s"
            % (circuit.settings.fluid, circuit.reset_cause, advice)
        )
        system.open_console()

    def poll(self, dt_ms: int) -> int:
        if self._reader.wary_ms > 0:
            self._reader.wait(dt_ms)
        if self.stream_ms:
            self._since_stream_ms += dt_ms
        if self._output:
            return self._send(dt_ms)
        if self.stages:
            self._go_on(self.stages)
        elif self._told_error is not self.circuit.last_error:
            self._tell_error()
        else:
            byte = self._system.console_read()
            if byte >= 0:
                self._receive(byte)
            elif self.stream_ms and self._since_stream_ms >= self.stream_ms:
                self._stream()
            else:
                return _IDLE_MS
        return 0

    def close(self) -> None:
        self._system.close_console()

    def fluid(self, name: str, model: "str | None" = None) -> refprops.Fluid:
        """The fluid of that name, or with no name the controller's."""
        self.require_room_for_fluid(name, model)
        if self._is_own(name) and not model:
            return self.circuit.configuration.fluid  # type: ignore[no-any-return]
        return refprops.fluid(name or self.circuit.settings.fluid, model or "fit")

    def prepare_fluid(self, name: str) -> "Iterator[None]":
        """Load the code that opens a fluid, in stages, since opening it takes long enough."""
        if not self._is_own(name):
            for module in ("_names", "_tables"):
                __import__("refprops." + module)
                yield None

    def is_cramped(self) -> bool:
        return bool(self.circuit.network and self.circuit.network.cramped)

    def require_room(self, what: str) -> None:
        if self.is_cramped():
            raise ValueError("not enough RAM beside Wi-Fi for " + what)

    def require_room_for_fluid(self, name: str, model: "str | None") -> None:
        """For questions only. Control must get its fluid, whatever that costs the radio."""
        if model or not self._is_own(name):
            self.require_room("another fluid or model")

    def _is_own(self, name: str) -> bool:
        return name.upper() in ("", self.circuit.settings.fluid.upper())

    def air_pa(self) -> int:
        """The pressure that typed and shown gauge pressures count from."""
        return atmosphere_pa(self.circuit.settings.altitude_m)

    def _announce(self, news: str) -> None:
        """Queue a line that nobody asked for."""
        if self.json_mode:
            self.queue(json.dumps({"event": news}) + "\n")
        else:
            self.queue("\n%s\n> " % news)

    def _tell_error(self) -> None:
        error = self._told_error = self.circuit.last_error
        news = "restarting in 10 s after %s" if self.circuit.halted_ms else "recovering from %s"
        self._announce(news % error)

    def queue(self, text: str, echo: bytes = b"") -> None:
        self._output += echo + text.replace("\n", "\r\n").encode()
        if self._broken_line and self._output:
            self._broken_line = False
            self._output = b"\r\n" + self._output

    def _send(self, dt_ms: int) -> int:
        count = self._system.console_write(self._output, self._sent)
        self._sent += count
        # The wait stays long once it is, so a host that only writes cannot build a backlog.
        self._unread_ms = 0 if count else min(self._unread_ms + dt_ms, _UNREAD_MS)
        self._broken_line = self._unread_ms == _UNREAD_MS
        if self._broken_line or self._sent == len(self._output):
            self._output, self._sent = b"", 0
        return 0 if count else _RETRY_MS

    def _receive(self, byte: int) -> None:
        reply = ""
        try:
            line = self._reader.read(byte)
        except ValueError as dropped:
            reply = failure(str(dropped), self.json_mode)
        else:
            if line is not None:
                self.stages = answer(self, line)
        self.queue(reply, b"" if self.json_mode else self._reader.echo)

    def _go_on(self, stages: "Iterator[str | None]") -> None:
        """Do a command's next stage. A pass runs after each, so that none is long delayed."""
        reply = next(stages)
        self.circuit.hurry()
        if reply is not None:
            self.stages = None
            self.queue(reply)
            _rarely_used.free()

    def _stream(self) -> None:
        self._since_stream_ms %= self.stream_ms
        line = json.dumps({"stream": status.read(self.circuit)})
        # In text mode the cursor stands after a prompt.
        self.queue(("%s\n" if self.json_mode else "\n%s\n") % line)
