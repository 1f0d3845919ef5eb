"""`refprops deploy`: build, copy to a board, verify, and start the controller."""

import argparse
from pathlib import Path
from typing import Any

from refprops_tools.board import profiles
from refprops_tools.board.building import options
from refprops_tools.board.building.selection import fluid_id
from refprops_tools.board.deploying import drives, startup
from refprops_tools.board.deploying.board import Board, connect
from refprops_tools.board.deploying.install import Order, install
from refprops_tools.board.deploying.runtime import Runtime
from refprops_tools.board.deploying.storage import DriveStorage, storage_of
from refprops_tools.board.link.ports import add_port_argument, find_port
from refprops_tools.common.errors import UserError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    options.add_arguments(parser)
    add_port_argument(parser)
    parser.add_argument(
        "--drive",
        type=Path,
        help="the CIRCUITPY drive (default: found by the board's id), or a folder on a Raspberry"
        " Pi; without --port, no serial port is used",
    )
    parser.add_argument(
        "--replace-profile",
        action="store_true",
        help="replace a profile.json that was edited on the board, keeping it as a .bak file",
    )


def run(args: argparse.Namespace) -> int:
    profile, contents = options.read(args)
    named = bool(args.fluid) and contents.fluids[0].lower() != "all"
    own_profile = bool(args.board) and profiles.path(args.board) == Path(args.board)
    order = Order(profile, contents, args.library_only, named or own_profile, args.replace_profile)
    if options.runtime_for(profile, None) == "blinka":
        return _to_folder(args.drive, order)
    if args.drive and not args.port:
        return _to_drive(args.drive, order)
    port = find_port(args.port)
    _say(f"Stopping the board on {port}; a running controller first closes its valve")
    with connect(port) as board:
        return _to_board(board, args.drive, order)


def _check(runtime: Runtime, order: Order) -> None:
    _say(f"Found {runtime}")
    runtime.check(None if order.library_only else order.profile["chip"])
    if not order.library_only and (doubt := runtime.doubt()):
        _say(f"warning: {doubt}")


def _radio_is_in_the_way(board: Board, runtime: Runtime) -> bool:
    """It keeps its RAM through a soft reset, which these chips need back to start."""
    small = runtime.name == "micropython" and runtime.chip in ("esp32", "esp32c3")
    return small and "mqtt" in board.call("names_in", "/lib/superheat/services")


def _to_board(board: Board, drive: Path | None, order: Order) -> int:
    try:
        runtime = board.runtime()
        board.needs_hard_reset = _radio_is_in_the_way(board, runtime)
        _check(runtime, order)
        if board.call("is_frozen", "refprops"):
            raise UserError(
                "refprops is frozen into this firmware, and would hide a deployed copy:"
                " rebuild the firmware, or flash an official one"
            )
        if runtime.name == "micropython" and not runtime.march:
            _say("It cannot load our machine code, so it gets the slower, portable kernel")
        storage = storage_of(board, drive)
        outcome = install(storage, order, runtime.name, runtime.march, _say)
    except UserError:
        # After a refusal the old controller runs on. After half a copy there is no start file.
        board.restart()
        raise
    _say("Every file is verified")
    if order.library_only:
        board.restart()
        return 0
    status = startup.start(board)
    if "boot.py" in outcome.written:
        _say("Press the board's reset button once, so that boot.py runs")
    return _report(status, outcome.fluid or "")


def _to_drive(drive: Path, order: Order) -> int:
    runtime = drives.runtime_of(drive)
    _check(runtime, order)
    install(DriveStorage(drive), order, runtime.name, None, _say)
    _say("Every file is verified. Eject the drive, then press the board's reset button")
    return 0


def _to_folder(folder: Path | None, order: Order) -> int:
    if folder is None:
        raise UserError("a Raspberry Pi runs from a folder: name it, as in --drive ~/superheat")
    folder.mkdir(parents=True, exist_ok=True)
    install(DriveStorage(folder), order, "blinka", None, _say)
    _say(f"Every file is verified. In {folder}, run: PYTHONPATH=lib python main.py")
    return 0


def _report(status: dict[str, Any], fluid: str) -> int:
    _say(f"The controller is running, on {status['fluid']}")
    for part, fault in status["faults"].items():
        _say(f"  {part}: {fault}")
    if fluid_id(status["fluid"]) != fluid_id(fluid):
        _say(
            f"Its saved settings choose {status['fluid']}, not {fluid}. To change that:"
            f" refprops ask set fluid {fluid}, then refprops ask save"
        )
        return 1
    return 0


def _say(text: str) -> None:
    print(text, flush=True)
