"""MicroPython's Wi-Fi, and one TCP connection that never waits."""

import errno
import socket
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any


class Link:
    """`heap` is `_micropython_esp32_heap`, where the radio shares its RAM with MicroPython."""

    def __init__(self, heap: "Any" = None) -> None:
        if heap:
            heap.check_room_for_radio()
        self._heap = heap
        self.cramped = bool(heap and heap.cramped)
        self._socket: Any = None
        self._wlan: Any = None
        self.must_join = sys.platform not in ("linux", "darwin")
        self.serial = b"\0\0\0"
        if self.must_join:
            try:
                import network
            except ImportError:
                raise OSError("this board has no Wi-Fi")
            self._wlan = network.WLAN(network.STA_IF)
            self._wlan.active(True)
            self.serial = self._wlan.config("mac")

    def join(self, name: str, password: str) -> None:
        self._check_room()
        self._wlan.connect(name, password)

    def joined(self) -> bool:
        return not self._wlan or bool(self._wlan.isconnected())

    def leave(self) -> None:
        self._wlan.disconnect()

    def open(self, address: str, port: int) -> None:
        self._check_room()
        self._socket = socket.socket()
        self._socket.setblocking(False)
        try:
            self._socket.connect(socket.getaddrinfo(address, port)[0][-1])
        except OSError as error:
            if error.errno != errno.EINPROGRESS:
                raise

    def _check_room(self) -> None:
        if self._heap:
            self._heap.check_room_for_packets()

    def send(self, data: bytes) -> int:
        return self._socket.write(data) or 0

    def receive(self, buffer: bytearray) -> int:
        count = self._socket.readinto(buffer)
        if count == 0:
            raise OSError(errno.ECONNRESET)
        return count or 0

    def close(self) -> None:
        connection, self._socket = self._socket, None
        if connection:
            connection.close()
