"""An ESP32 or ESP32-C3 in a QEMU that has Espressif's machines."""

import os
import select
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Self

from refprops_tools.board.imaging.esp import Bin
from refprops_tools.board.imaging.filesystem import littlefs_volume
from refprops_tools.board.imaging.firmware import ERASED
from refprops_tools.common.errors import UserError

from .board import EmulatedBoard
from .mapped_flash import with_mapped_flash

# The ADC's reference voltage, in word 4, as a factory burns it. Without it read_uv() fails.
_CALIBRATED_EFUSES = (bytes(17) + b"\x01").ljust(512, b"\0")
# A UART that receives at full speed overruns MicroPython's 260 bytes of input.
_PIECE_BYTES = 64
ACCESS_POINT = "PICSimLabWifi"  # it has no password
HOST_ADDRESS = "10.0.2.2"


def is_isolated() -> bool:
    """QEMU passes on whatever a board sends, so there must be nowhere for that to go."""
    return [name for _, name in socket.if_nameindex()] == ["lo"]


class Esp32(EmulatedBoard):
    """`image` is MicroPython's download, to which `files` are added, or `refprops image`'s file.

    It runs until its `with` block ends. It has no network device unless `wifi` is set, which takes
    lcgamboa's QEMU. Then it can join ACCESS_POINT, and finds the host's loopback at HOST_ADDRESS.
    """

    runtime = "micropython"

    def __init__(
        self,
        qemu: Path,
        image: Path,
        files: Mapping[str, bytes] | None = None,
        patience_s: float = 300,
        *,
        calibrated: bool = True,
        wifi: bool = False,
    ) -> None:
        if wifi and not is_isolated():
            raise UserError("an emulated radio runs only where loopback is the only network")
        flash = image.read_bytes()
        firmware = Bin(flash.lstrip(ERASED))
        if files is not None or len(flash) < firmware.filesystem.stop:
            flash = firmware.joined(littlefs_volume(len(firmware.filesystem), files or {}))
        self.chip = chip = firmware.chip
        if chip == "esp32":
            flash = with_mapped_flash(flash, firmware.filesystem)
        self.patience_s = patience_s
        self._received = bytearray()
        self._folder = tempfile.TemporaryDirectory()
        Path(self._folder.name, "flash").write_bytes(flash)
        self._command = [
            str(qemu.resolve()),
            *("-machine", f"{chip}-picsimlab" if wifi else chip),
            *("-nic", f"user,model={chip}_wifi" if wifi else "none"),
            *("-display", "none", "-monitor", "none"),
            *("-drive", "file=flash,if=mtd,format=raw"),
            # A busy board's clock counts instructions, so a slow host trips no watchdog.
            *("-icount", "3"),
        ]
        if calibrated and chip == "esp32":
            Path(self._folder.name, "efuses").write_bytes(_CALIBRATED_EFUSES)
            self._command += ["-drive", "file=efuses,if=none,format=raw,id=efuses"]
            self._command += ["-global", "driver=nvram.esp32.efuse,property=drive,value=efuses"]
        self._power_on()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._power_off()
        self._folder.cleanup()

    @property
    def now_ms(self) -> float:
        """By the host's clock, which an idle board follows."""
        return time.monotonic() * 1000

    def power_cycle(self) -> None:
        self._power_off()
        self._power_on()

    def write(self, data: bytes) -> None:
        for start in range(0, len(data), _PIECE_BYTES):
            os.write(self._keys, data[start : start + _PIECE_BYTES])
            self.run_for(20)

    def run_until(self, done: Callable[[], object]) -> None:
        deadline = time.monotonic() + self.patience_s
        while not done():
            if time.monotonic() > deadline:
                raise self._timed_out()
            if select.select([self._screen], [], [], 0.01)[0]:
                self._received += os.read(self._screen, 4096)
            if self._process.poll() is not None:
                said = Path(self._folder.name, "log").read_text(errors="replace")
                raise UserError(f"QEMU stopped:\n{said[-1000:]}")

    def _await_console(self) -> None:
        """Its UART takes keys at any time."""

    def _power_on(self) -> None:
        """`uart` is the far end of UART 1."""
        # QEMU drops what it cannot write at once. A socket takes under 300 of its one-byte writes.
        self._keys, self._screen = self._pipe("console.in"), self._pipe("console.out")
        self.uart, uart = socket.socketpair()
        serials = ["-serial", "pipe:console"]
        serials += ["-chardev", f"socket,id=uart,fd={uart.fileno()}", "-serial", "chardev:uart"]
        with uart, Path(self._folder.name, "log").open("w") as log:
            self._process = subprocess.Popen(
                [*self._command, *serials],
                cwd=self._folder.name,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                pass_fds=[uart.fileno()],
            )

    def _pipe(self, name: str) -> int:
        path = Path(self._folder.name, name)
        path.unlink(missing_ok=True)
        os.mkfifo(path)
        return os.open(path, os.O_RDWR)

    def _power_off(self) -> None:
        self._process.kill()
        self._process.wait()
        os.close(self._keys)
        os.close(self._screen)
        self.uart.close()
        self._received.clear()
