"""The build's freeze manifest and data, through MicroPython's own freezing tools."""

import os
import re
import subprocess
import sys

import pytest

import refprops
from refprops_tools.board import building, profiles
from refprops_tools.common import paths


@pytest.fixture(scope="module")
def anexo_a(micropython_source, tmp_path_factory):
    out = tmp_path_factory.mktemp("build")
    building.build(None, building.Contents(refprops.fluids("anexo_a"), models=["anexo_a"]), out)
    modules = sorted(out.rglob("anexo_a_*.mpy"))
    assert len(modules) == 14
    return modules


def mpy_tool(tool, source, *arguments):
    environment = os.environ | {"PYTHONPATH": str(source / "py")}
    command = [sys.executable, "-B", tool, *arguments]
    return subprocess.check_output(command, env=environment, encoding="utf-8")


def test_anexo_a_freezes_to_constant_objects(micropython_source, anexo_a):
    tool = micropython_source / "tools/mpy-tool.py"
    # Nothing is put together at import: each name is bound to a constant.
    listing = mpy_tool(tool, micropython_source, "-d", *anexo_a)
    opcodes = set(re.findall(r"^ +[0-9a-f:]+ +([A-Z_]+)", listing, re.MULTILINE))
    assert "LOAD_CONST_OBJ" in opcodes
    assert all(code.startswith(("LOAD_", "STORE_NAME", "RETURN_VALUE")) for code in opcodes)

    frozen = mpy_tool(tool, micropython_source, "-f", *anexo_a)
    tables = re.findall(r"static const mp_rom_obj_tuple_t \S+ = \{\{&mp_type_tuple\}, 18,", frozen)
    assert len(tables) >= 14
    assert not re.search(r"^static (?!const )", frozen, re.MULTILINE)


def test_the_manuals_edit_keeps_every_integer_small(micropython_source, anexo_a, tmp_path):
    stock, edited = "-0x2000 <= i <= 0x1FFF", "-(1 << 30) <= i < 1 << 30"
    manual = (paths.ROOT / "docs/deploy.md").read_text(encoding="utf-8")
    assert stock in manual and edited in manual
    source = (micropython_source / "tools/mpy-tool.py").read_text(encoding="utf-8")
    (tmp_path / "mpy-tool.py").write_text(source.replace(stock, edited), encoding="utf-8")
    frozen = mpy_tool(tmp_path / "mpy-tool.py", micropython_source, "-f", *anexo_a)
    assert frozen.count("MP_ROM_INT(") > 14 * 18 * 6
    assert "mp_type_int" not in frozen


def test_the_manifest_names_every_module_of_the_build(micropython_source, tmp_path):
    result = building.build(profiles.load("pico"), ["R290"], tmp_path, march="armv6m", freeze=True)
    # The port's own manifest needs micropython-lib, which is a separate download.
    (tmp_path / "port/boards").mkdir(parents=True)
    (tmp_path / "port/boards/manifest.py").touch()
    command = [sys.executable, "-B", micropython_source / "tools/manifestfile.py", "--freeze"]
    listing = subprocess.check_output(
        [*command, "--port", tmp_path / "port", tmp_path / "freeze/manifest.py"], encoding="utf-8"
    )
    frozen = {f"lib/{name}.mpy" for name in re.findall(r"target_path='(.*?)\.py'", listing)}
    assert frozen == {name for name in result.sizes if name.startswith("lib/")}
