"""A board's REPL, through mpremote's transport."""

import contextlib
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from mpremote.transport import TransportError, TransportExecError
from mpremote.transport_serial import SerialTransport

from refprops_tools.board.link.ports import close_port
from refprops_tools.common.errors import UserError

from .runtime import IDENTIFY, Runtime

# A running controller first closes its valve, and the slowest takes 35 s.
STOP_TIMEOUT_S = 120.0
SILENCE_TIMEOUT_S = 15.0
_REPLY_TIMEOUT_S = 120
_RETRY_S = 2.0
_RAW_PROMPT = b"raw REPL; CTRL-B to exit\r\n>"
_HELPERS = Path(__file__).with_name("on_board") / "files.py"


class Board(SerialTransport):  # type: ignore[misc]
    """Open it with `connect`. The functions of `on_board/files.py` are defined on the board."""

    needs_hard_reset = False

    def follow(self, timeout: float | None, data_consumer: Any = None) -> Any:
        # mpremote allows 10 s, and a benchmark or a flash erase can take longer.
        return super().follow(_REPLY_TIMEOUT_S, data_consumer)

    def call(self, function: str, *arguments: object) -> Any:
        return self.eval(f"{function}(*{arguments!r})")

    def runtime(self) -> Runtime:
        return Runtime.parse(self.exec(IDENTIFY).decode())

    def take_over(self) -> None:
        """Stop whatever runs, and start a fresh interpreter in the raw REPL."""
        self._interrupt()
        self.serial.timeout = self.serial.write_timeout = _REPLY_TIMEOUT_S
        self.serial.write(b"\x04")
        for ending in (b"soft reboot", _RAW_PROMPT[:-1]):
            if not self.read_until(1, ending, timeout=_REPLY_TIMEOUT_S).endswith(ending):
                raise TransportError("no prompt after a soft reset")
        self.exec(_HELPERS.read_bytes())

    def restart(self) -> None:
        """Reset into main.py or code.py. Softly where it can, since USB then stays connected."""
        if self.needs_hard_reset:
            self.exec_raw_no_follow("import machine; machine.reset()")
            return
        self.exit_raw_repl()
        self.read_until(1, b">>> ")
        self.serial.write(b"\x04")
        self.read_until(1, b"soft reboot")

    def listen(self, ending: bytes, duration_s: float) -> bytes:
        """What arrives until `ending` has, or the time is up."""
        self.serial.timeout = 0.05
        data = b""
        end_s = time.monotonic() + duration_s
        while ending not in data and time.monotonic() < end_s:
            data += self.serial.read(self.serial.in_waiting or 1)
        return data

    def _interrupt(self) -> None:
        """mpremote gives up after 10 s, so wait here for the valve to close."""
        self.serial.write_timeout = SILENCE_TIMEOUT_S
        heard = b""
        start_s = time.monotonic()
        while time.monotonic() < start_s + (STOP_TIMEOUT_S if heard else SILENCE_TIMEOUT_S):
            self.serial.write(b"\r\x03")
            heard += self.listen(b">>> ", 0.3)
            self.serial.write(b"\r\x01")
            reply = self.listen(_RAW_PROMPT, _RETRY_S)
            if _RAW_PROMPT in reply:
                # Let the answers to earlier tries pass.
                while self.listen(b"\0", 0.3):
                    pass
                return
            heard += reply
        last = f"it last sent {heard[-120:]!r}" if heard else "it sent nothing"
        raise UserError(
            f"no Python prompt on {self.device_name} ({last}):"
            " flash MicroPython or CircuitPython first, or reset the board"
        )


@contextlib.contextmanager
def connect(port: str) -> Iterator[Board]:
    """The board on `port`, stopped. A lost link becomes a UserError."""
    try:
        board = Board(port)
    except TransportError:
        raise UserError(
            f"cannot open {port}: check the name and your permission to use it,"
            " and close any other program that has it open"
        ) from None
    try:
        board.take_over()
        yield board
    except TransportExecError as error:
        raise UserError(f"the board raised an error:\n{error.error_output.strip()}") from None
    except (TransportError, OSError) as error:
        raise UserError(f"stopped on {port} ({error}): run the command again") from None
    finally:
        close_port(board.serial)
