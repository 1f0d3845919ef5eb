"""Three of the five sensors that COP needs, as constants: a board has too few analog pins."""

FILES = {"constants.py": b"class Line:\n    p_liquid, t_liquid, t_discharge = 24, 35, 75\n"}
_PRESSURE = {"unit": "bar abs", "range": ["0 bar abs", "45 bar abs"], "reference": "absolute"}
_TEMPERATURE = {"unit": "C", "range": ["0 C", "120 C"]}
SENSORS = {
    name: {"type": "object", "create": "constants.Line", "attribute": name} | scale
    for name, scale in (
        ("p_liquid", _PRESSURE),
        ("t_liquid", _TEMPERATURE),
        ("t_discharge", _TEMPERATURE),
    )
}
