"""Measure model `published` against its printed equations and against CoolProp."""

from collections.abc import Callable
from functools import cache
from types import SimpleNamespace
from typing import Any

import CoolProp.CoolProp as coolprop
import numpy as np

import refprops
from refprops import _loader
from refprops_tools.properties import short_floats
from refprops_tools.properties.checks import Check
from refprops_tools.properties.published.generator import NAME, P_RANGE
from refprops_tools.properties.published.printed import Array, Equation, equations
from refprops_tools.properties.reference.catalogue import FLUIDS
from refprops_tools.properties.reference.saturation import Saturation

_FLOAT_BUDGET = 1e-5
_THERMODYNAMIC_BUDGET = 0.01
# CoolProp has had other transport models since the equations were fitted to it.
_TRANSPORT_BUDGET = 0.15
_TRANSPORT = ("visc", "k", "pr")
_FAR_END_K = {"superheated": 393.15, "subcooled": 193.15}  # the paper's Table 2


def verify() -> list[Check]:
    """Errors against the printed form are shares of full scale; against CoolProp, relative."""
    checks = []
    for equation in equations().values():
        label = f"equation {equation.number}, {equation.result}"
        for bits in (24, 22):
            checks.append(
                Check(f"{label}, {bits} bits", float_error(equation, bits), _FLOAT_BUDGET)
            )
        transport = equation.result.partition("_")[0] in _TRANSPORT
        budget = _TRANSPORT_BUDGET if transport else _THERMODYNAMIC_BUDGET
        checks.append(Check(f"{label}, CoolProp", float(deviations(equation).max()), budget))
    return [*checks, Check("saturation tables", table_error(), _FLOAT_BUDGET)]


def float_error(equation: Equation, bits: int) -> float:
    """The firmware with every float cut to `bits`, against the printed form in float64."""
    inputs, _ = _points(equation)
    expected = equation(*inputs.values())
    found = _evaluated(_short_fluid(bits), equation, inputs, short_floats.ROUNDERS[bits])
    return float(np.abs(found - expected).max() / np.abs(expected).max())


def deviations(equation: Equation) -> Array:
    """The firmware's relative deviations from CoolProp, over the equation's range."""
    inputs, expected = _points(equation)
    return np.abs(
        _evaluated(refprops.fluid(NAME, "published"), equation, inputs, float) / expected - 1
    )


def table_error() -> float:
    """`t_dew` and `sat`, which read the integer tables, against the printed form."""
    fluid = refprops.fluid(NAME, "published")
    p = np.geomspace(P_RANGE[0] + 0.01, P_RANGE[1] - 0.1, 500)
    t = equations()[1](p)
    pairs = [([fluid.t_dew(each) for each in p], t)]
    printed = {"p_vap": p} | {
        each.result: each(p) for each in equations().values() if each.result in fluid.properties()
    }
    pairs += [([fluid.sat(name, each) for each in t], printed[name]) for name in printed]
    return max(float(np.abs(found - expected).max() / expected.max()) for found, expected in pairs)


def _evaluated(
    fluid: Any, equation: Equation, inputs: dict[str, Array], shorten: Callable[[float], float]
) -> Array:
    points = (map(shorten, point) for point in np.transpose(list(inputs.values())).tolist())
    keywords = (dict(zip(inputs, point, strict=True)) for point in points)
    return np.array([fluid.equation(equation.number, **each) for each in keywords])


@cache
def _short_fluid(bits: int) -> Any:
    def shortened(item: Any) -> Any:
        is_tuple = isinstance(item, tuple)
        return tuple(map(shortened, item)) if is_tuple else short_floats.ROUNDERS[bits](item)

    data = SimpleNamespace(**vars(_loader.load("published", "r1234zee")))
    data.EQUATIONS = shortened(data.EQUATIONS)
    return short_floats.load("refprops._published", bits).PublishedFluid(data)


def _points(equation: Equation) -> tuple[dict[str, Array], Array]:
    """The equation's inputs at true states across its range, and CoolProp's results."""
    quantity, _, region = equation.result.partition("_")
    if region not in _FAR_END_K:
        return {"p": _saturated()["p_vap"]}, _saturated()[equation.result]
    states = _single_phase(region)
    if quantity == "rho":
        # A hair inside 25 kg/m3, since the firmware refuses by the equation's own value.
        kept = (states["rho"] >= 25.25) & (states["h"] <= 470e3)
        states = {name: values[kept] for name, values in states.items()}
    return {name: states[name] for name in equation.inputs}, states[quantity.lower()]


@cache
def _saturated() -> dict[str, Array]:
    p = np.linspace(*P_RANGE, 591)  # the paper's own grid
    t = np.asarray(coolprop.PropsSI("T", "P", 1e3 * p, "Q", 0, NAME))
    values = Saturation(FLUIDS[NAME]).sample(t)
    volumes = {"v_liq": 1 / values["rho_liq"], "v_vap": 1 / values["rho_vap"]}
    return values | volumes | {"p_vap": p, "T": t}


@cache
def _single_phase(region: str) -> dict[str, Array]:
    reference = Saturation(FLUIDS[NAME])
    state = reference.new_state()
    state.specify_phase(coolprop.iphase_gas if region == "superheated" else coolprop.iphase_liquid)
    rows = []
    for p, t_sat in zip(_saturated()["p_vap"][::10], _saturated()["T"][::10], strict=True):
        for t in np.linspace(t_sat, _FAR_END_K[region], 25):
            state.update(coolprop.PT_INPUTS, 1e3 * p, t)
            h, s = state.hmass() + reference.h_offset, state.smass() + reference.s_offset
            rows.append((p, t, h, s, state.rhomass()))
    return dict(zip(("p", "t", "h", "s", "rho"), np.transpose(rows), strict=True))
