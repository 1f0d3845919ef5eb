"""The 1-Wire search and an addressed probe, through official firmware's own time slots."""

from refprops_tools.board import building, profiles
from support.on_board import as_built

ADDRESS = "28ff641e0f3b2a67"
SCRIPT = f"""
import time
from superheat import hal
from superheat.drivers.sensors._ds18b20 import Ds18b20, Line
from superheat.drivers.sensors._one_wire_search import addresses

line = Line(hal.io().buses().one_wire(22))
probe = Ds18b20(line, {bytes.fromhex(ADDRESS)!r})
probe.sample(0)  # so that the search interrupts it
print(*addresses(line))
for _ in range(30):
    time.sleep(0.1)
    t_mk = probe.sample(100)
    if t_mk:
        print(t_mk)
"""


def test_an_addressed_probe_is_found_and_read(image):
    from refprops_tools.bench.emulator import MARCH, Pico
    from support import pin_chips

    contents = building.Contents(["R290"])
    files = building.board_files(profiles.load("pico"), contents, Pico.runtime_of(image), MARCH)
    # Without the controller, which takes minutes to load in the emulator.
    needed = ("lib/superheat/hal/", "lib/superheat/drivers/", "lib/refprops/_const")
    files = {name: data for name, data in files.items() if name.startswith(needed)}
    pico = Pico(image, files, 1800)
    chip = pin_chips.OneWireDs18b20(pico, 22).chip
    chip.address, chip.word = bytes.fromhex(ADDRESS), 40 * 16
    assert pico.execute(as_built(SCRIPT)).split() == [ADDRESS, "313150"]
