"""The status command."""

from superheat.circuit import status as _status

from ._dispatch import no_arguments

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from . import Console
    from ._dispatch import Reply


def do_status(console: "Console", arguments: str) -> "Reply":
    no_arguments("status", arguments)
    status = _status.read(console.circuit)

    def render() -> "Iterator[str]":
        from ._status_text import lines

        return lines(status, console.circuit.settings.units, console.air_pa())

    return status, render
