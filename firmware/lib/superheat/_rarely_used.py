"""The code that leaves a board's RAM after the start, and after each console command."""

import sys

from refprops._unload import unload

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

    from refprops import Fluid

# All but what programs poll: `json status`, the stream, Modbus and MQTT's reports.
_MODULES = (
    ("superheat", "profile control._learned drivers.sensors._one_wire_search"),
    ("superheat.hal", "_nvm_storage _safe_mode"),
    ("superheat.settings", "_control _device _record _text _advice _checks"),
    ("superheat.units", "properties typed margins references refusals saturation states"),
    ("superheat.services", "modbus.section display.section mqtt.section mqtt._discovery"),
    (
        "superheat.services.console",
        "_status_text _settings _help _inspect _service _margins _opening _saturation _states"
        " _cycle _requests _calibrate _network",
    ),
    ("refprops", "_messages _near"),
    ("refprops._state", "pairs search paths isotherm level"),
)


def free() -> None:
    for package, modules in _MODULES:
        unload(package, modules)


def free_cycle() -> None:
    """For `state`, the largest command. Otherwise the cycle stays, since programs poll it."""
    unload("refprops", "_cycle")
    unload("superheat.circuit", "performance")


def free_all(fluid: "Fluid") -> None:
    """After a command that ran out of RAM, or what it loaded would leave none for the next."""
    fluid._state_data = None
    free_cycle()
    unload("refprops", "_state data")
    # A failed import stays in a free slot of this table, with all it has loaded: see
    # unregister_module_from_nlr_jump_callback in py/builtinimport.c. Whole numbers reach each slot.
    modules: Any = sys.modules
    for slot in range(2 * len(modules)):
        modules[slot] = None
        del modules[slot]
