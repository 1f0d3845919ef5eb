"""The setpoint that is held: as set, adapted to the coil, or lowered when it is out of reach."""

from refprops._const import const

TYPE_CHECKING = False
if TYPE_CHECKING:
    from superheat.settings import Settings

_CALM_MK = const(1000)
_NOTICED_MK = const(700)
_MILD_MK = const(3000)  # wilder hunting than this is the gains' fault, not the setpoint's
_RAISE_MK = const(400)
_LOWER_MK = const(3)  # each second, or each _CREEP_S near where it last hunted
_CREEP_S = const(30)
_NEAR_MK = const(1200)
_CALM_S = const(180)  # before the setpoint starts to fall

_LEAST_LEVEL_MK = const(3100)  # a level under this may be a flood, seen by a probe that reads high
_LEVEL_MK = const(300)
_LEVEL_S = const(120)
_UNDER_LEVEL_MK = const(700)
_AVERAGE_S = const(64)
_FINDING_S = const(400)  # the opening overshoots on its way to the lowered setpoint


class Adaptive:
    """Seeks the least superheat that the coil holds steadily."""

    def __init__(self, settings: "Settings") -> None:
        self._settings = settings
        # The adaptive setpoint, and where it starts to creep, as offsets from the setting.
        self.offset_mk = 0
        self._creep_mk = -30000
        self._wait_s = _CALM_S

    def setpoint_mk(self, set_mk: int) -> int:
        settings = self._settings
        wanted_mk = set_mk
        if settings.adaptive_setpoint:
            wanted_mk = max(wanted_mk + self.offset_mk, settings.min_setpoint_mk)
            wanted_mk = min(wanted_mk, settings.max_setpoint_mk)
        self.offset_mk = wanted_mk - set_mk
        return wanted_mk

    def observe(self, error_mk: int, swing_mk: int, free: bool) -> None:
        """Call once a second, with the size of any swing in a row that has just ended."""
        if swing_mk > _NOTICED_MK:
            if swing_mk < _MILD_MK:
                if self._wait_s <= _CREEP_S:  # the first swing after a calm
                    self._creep_mk = self.offset_mk + _NEAR_MK
                self.offset_mk += _RAISE_MK
            self._wait_s = _CALM_S
        elif free and abs(error_mk) < _CALM_MK:
            if self._wait_s:
                self._wait_s -= 1
            else:
                self.offset_mk -= _LOWER_MK
                self._wait_s = _CREEP_S if self.offset_mk < self._creep_mk else 0


class Reach:
    """Notices that closing no longer raises superheat, and then holds a little under that level.

    Superheat cannot pass the temperature of the air. Where a rack holds the pressure, mild air
    puts the setpoint out of reach, and chasing it would only shut the valve. The coil's appetite
    grows with that temperature difference, so the lowered setpoint rises again with the opening.
    """

    def __init__(self, settings: "Settings") -> None:
        self._settings = settings
        self.level_s = 0  # for how long superheat has stood still under its setpoint
        self._level_mk = self._level_opening = self._first_opening = 0
        self._lowered_mk = 0  # or 0 while the setpoint is in reach
        self._found = self._sum = 0  # the opening that holds it, and the recent one, summed
        self._most = self._finding_s = 0
        self._refuted = False

    def lowered(self) -> bool:
        return self._lowered_mk > 0

    def setpoint_mk(self, wanted_mk: int) -> int:
        lowered_mk = self._lowered_mk
        if self._found:
            lowered_mk = lowered_mk * max(self._sum // _AVERAGE_S, self._found) // self._found
        if not 0 < lowered_mk < wanted_mk - _LEVEL_MK:
            self._lowered_mk = self._found = 0
            return wanted_mk
        return max(lowered_mk, int(self._settings.low_superheat_mk))

    def observe(self, superheat_mk: int, error_mk: int, opening: int, usual: int) -> int:
        """Call once a second in control. Returns 0, or an opening to carry on from."""
        if self._lowered_mk:
            self._follow(error_mk, opening)
        least_mk = max(self._settings.low_superheat_mk + _CALM_MK, _LEAST_LEVEL_MK)
        if error_mk >= 0 or superheat_mk < least_mk or self._refuted:
            self._refuted = self._refuted and self._unmoved(superheat_mk)
            self._first_opening = self.level_s = 0
            return 0
        self._first_opening = self._first_opening or opening
        if not (self.level_s and self._unmoved(superheat_mk)):
            self._level_mk, self._level_opening, self.level_s = superheat_mk, opening, 0
        self.level_s = min(self.level_s + 1, _LEVEL_S)
        if self.level_s < _LEVEL_S or not self._has_closed(opening):
            return 0
        self._lowered_mk = self._level_mk - _UNDER_LEVEL_MK
        self._most = max(self._first_opening, usual) * 3 // 2
        self._found = self.level_s = 0
        return max(self._first_opening // 3, opening, 1)

    def _unmoved(self, superheat_mk: int) -> bool:
        return abs(superheat_mk - self._level_mk) < _LEVEL_MK * (3 if self._refuted else 1)

    def _has_closed(self, opening: int) -> bool:
        return opening <= max(self._level_opening // 2, int(self._settings.min_opening_bp))

    def _follow(self, error_mk: int, opening: int) -> None:
        if self._found:
            self._sum += opening - self._sum // _AVERAGE_S
            if self._finding_s:
                self._finding_s -= 1
                self._found = max(min(self._found, self._sum // _AVERAGE_S), 1)
        elif error_mk < _LEVEL_MK:
            self._found = max(opening, 1)
            self._sum = opening * _AVERAGE_S
            self._finding_s = _FINDING_S
        elif opening >= min(self._most, self._settings.max_opening_bp):
            # Opening does not lower it either, so the valve or a sensor is at fault.
            self._lowered_mk = 0
            self._refuted = True
