"""MQTT on an ESP32 and an ESP32-C3 in QEMU, with their own Wi-Fi driver and network stack."""

import json
import re

import pytest

from refprops_tools.bench.emulator import esp32
from refprops_tools.board import building, profiles
from support.board_paths import given_path
from support.board_talk import ask
from support.broker import Broker

MAIN = """
import gc, esp32
from superheat import _rarely_used, app, hal
from superheat.hal import _micropython_bus_io

class Ads1115:
    def writeto(self, address, data):
        self.reading = len(data) == 1
        if not self.reading:
            self.config = data
    def readfrom_into(self, address, reply):
        config = self.config
        word = CODES[config[1] >> 4 & 3] if self.reading else config[1] << 8 | config[2]
        reply[0], reply[1] = word >> 8, word & 255
_micropython_bus_io.i2c = lambda *_: Ads1115()

most = 0
def weighing(function):
    def weigh():
        global most
        if most:
            gc.collect()
            most = max(most, gc.mem_alloc())
        function()
    return weigh

def console_read():
    global most
    key = real_read()
    if key == 0x17:
        gc.collect()
        print("heap", [gc.mem_alloc(), most, gc.mem_free(), [list(x) for x in esp32.idf_heap_info(esp32.HEAP_DATA)]])
    elif key == 0x18:
        most = 1
    else:
        return key
    return -1

system = hal.system()
real_read, system.console_read = system.console_read, console_read
system.feed_watchdog = weighing(system.feed_watchdog)
_rarely_used.free = weighing(_rarely_used.free)
app.run("profile.json")
"""
