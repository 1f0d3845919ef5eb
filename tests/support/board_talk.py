"""Talk to the controller on an emulated board, by its console and by Modbus."""

import json
import struct

from pymodbus.framer import FramerRTU

DE = 2


def wait_for_start(pico):
    pico.run_until(lambda: pico._console.connected)
    pico.write(b"\r")
    pico.read_until(b"> ")


def ask(pico, command):
    pico.read()
    pico.write(b"\x15json " + command.encode() + b"\r")
    pico.read_until(b"\n{")
    reply = json.loads(b"{" + pico.read_until(b"\n"))
    assert reply["ok"], (command, reply)
    return reply["result"]


def typed(pico, command):
    """The reply as text, which takes more code than JSON."""
    pico.read()
    pico.write(command.encode() + b"\r")
    return pico.read_until(b"\n> ").decode()


def modbus_request(function, register):
    """For one 32-bit value."""
    body = struct.pack(">BBHH", 1, function, register, 2)
    return body + FramerRTU.compute_CRC(body).to_bytes(2, "big")


def modbus_value(reply):
    assert reply[7:] == FramerRTU.compute_CRC(reply[:7]).to_bytes(2, "big")
    return int.from_bytes(reply[3:7], "big", signed=True)


def read_value(pico, function, register, wait_ms=30):
    """A 32-bit value, by a request that arrives at 19200 baud."""
    uart, reply = pico._mcu.uart[0], bytearray()
    driving = []
    uart.on_byte = lambda byte: (reply.append(byte), driving.extend(pico.levels([DE])))
    for byte in modbus_request(function, register):
        uart.feed_byte(byte)
    pico.run_for(wait_ms)
    assert (set(driving), pico.levels([DE])) == ({1}, (0,))
    return modbus_value(reply)
