"""Decide what a board should hold, given what it holds now, and put it there."""

import json
import re
import tempfile
from codecs import BOM_UTF8
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from refprops._loader import OWN_PREFIX
from refprops_tools.board import building, profiles
from refprops_tools.board.building import record, selection
from refprops_tools.board.building.selection import fluid_id
from refprops_tools.board.building.tree import PROFILE, START_FILES, library_files, profile_bytes
from refprops_tools.common.errors import UserError

from . import copying
from .storage import Storage

Say = Callable[[str], None]
Profile = dict[str, Any]

_ENVIRONMENT = "settings.toml"
_STACK = "CIRCUITPY_PYSTACK_SIZE = 4096"  # version 9 has 1536 bytes


@dataclass(frozen=True)
class Order:
    profile: Profile
    contents: building.Contents
    library_only: bool = False
    fluid_chosen: bool = True  # False where the profile's fluid is only a shipped default
    replace_profile: bool = False


@dataclass(frozen=True)
class Outcome:
    written: list[str]
    fluid: str | None  # that the board's profile now names


def install(storage: Storage, order: Order, runtime: str, march: str | None, say: Say) -> Outcome:
    earlier = copying.installed(storage)
    start_file = START_FILES[runtime][-1]
    files = _data_in_use(storage, runtime, earlier, not order.library_only)
    # mip leaves plain copies of the sources, which are not worth a backup.
    sources = {record.digest(path.read_bytes()) for path in selection.library().values()}
    if order.library_only:
        if start_file in earlier:
            raise UserError(
                "the controller on this board needs the same release: drop --library-only"
            )
        contents = order.contents
        if storage.names_in("lib/refprops/_state"):
            contents = replace(contents, state_code=True)
        files |= building.board_files(None, contents, runtime, march)
        users = _deeper_stack(storage, runtime, say) if contents.state_code else {}
        written = copying.update(storage, files, None, say, users=users, disposable=sources)
        return Outcome(written, None)

    profile, users_text = _profile_to_use(storage, order, earlier.get(PROFILE), say)
    contents = order.contents
    own_module = f"lib/{OWN_PREFIX}{fluid_id(profile['fluid'])}"
    if not storage.digests([f"{own_module}.py", f"{own_module}.mpy"]):
        named = {fluid_id(fluid) for fluid in contents.fluids}
        if fluid_id(profile["fluid"]) not in named:
            contents = replace(contents, fluids=[*contents.fluids, profile["fluid"]])
    files |= building.board_files(profile, contents, runtime, march)
    users = _deeper_stack(storage, runtime, say) | ({PROFILE: users_text} if users_text else {})
    for warning in profiles.warnings(profile):
        say(f"warning: {warning}")
    written = copying.update(storage, files, start_file, say, users=users, disposable=sources)
    return Outcome(written, profile["fluid"])


def _deeper_stack(storage: Storage, runtime: str, say: Say) -> dict[str, bytes]:
    """CircuitPython's own settings with a stack that `state` fits in, unless they choose one."""
    if runtime != "circuitpython":
        return {}
    text = storage.read(_ENVIRONMENT) if storage.digests([_ENVIRONMENT]) else b""
    if re.search(rb"^\s*CIRCUITPY_PYSTACK_SIZE\b", text.removeprefix(BOM_UTF8), re.MULTILINE):
        return {}
    say(f"Adding {_STACK} to {_ENVIRONMENT}")
    # First, since CircuitPython reads nothing after a table's heading.
    return {_ENVIRONMENT: f"{_STACK}\n".encode() + text.removeprefix(BOM_UTF8)}


def _data_in_use(
    storage: Storage, runtime: str, earlier: dict[str, str], controller: bool
) -> dict[str, bytes]:
    """Today's version of the data on the board, since its saved settings may name any of it."""
    stems = {Path(name).stem for name in storage.names_in("lib/refprops/data")}
    modules = {
        name: path
        for name, path in selection.library().items()
        if path.parent.name == "data" and path.stem in stems
    }
    files = library_files(modules, runtime, None, controller=controller)
    for name in storage.names_in("lib"):
        if name.startswith(OWN_PREFIX) and f"lib/{name}" in earlier:
            files[f"lib/{name}"] = storage.read(f"lib/{name}")
    return files


def _profile_to_use(
    storage: Storage, order: Order, recorded: str | None, say: Say
) -> tuple[Profile, bytes | None]:
    """The profile, and also its text if it is one that the user edited on the board."""
    if not storage.digests([PROFILE]):
        return order.profile, None
    text = storage.read(PROFILE)
    edited = record.digest(text) != recorded and not order.replace_profile
    present, problems = _parse(text)
    old_fluid = present.get("fluid") if isinstance(present.get("fluid"), str) else None
    fluid = old_fluid if old_fluid and not order.fluid_chosen else order.profile["fluid"]
    if old_fluid and fluid_id(old_fluid) != fluid_id(fluid):
        say(f"Changing the profile's fluid from {old_fluid} to {fluid}")
    profile = order.profile | {"fluid": fluid}
    if not edited or present == profile:
        return profile, None

    if not problems and present["chip"] != profile["chip"]:
        problems = [f"it is for the {present['chip']}"]
    if problems:
        advice = f"mend the board's edited {PROFILE}, or use --replace-profile:"
        raise UserError("\n  ".join([advice, *problems]))
    say(f"Keeping the board's edited {PROFILE}; --replace-profile would replace it")
    if not (old_fluid and fluid_id(old_fluid) == fluid_id(fluid) and _board_can_read(text)):
        text = profile_bytes(present | {"fluid": fluid})
    return present | {"fluid": fluid}, text


def _parse(text: bytes) -> tuple[Profile, list[str]]:
    """A profile, empty if it is unreadable, and its problems."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, PROFILE)
        path.write_bytes(text)
        try:
            profile = profiles.load(path)
        except UserError as error:
            return {}, [str(error).replace(str(path), PROFILE)]
    return profile, profiles.check(profile)


def _board_can_read(text: bytes) -> bool:
    try:
        json.loads(text.decode("utf-8-sig"))
    except ValueError:
        return False
    return True
