"""The measurement of a thread over or between balls: which ball, what it reads, and whether it can be used."""

from dataclasses import dataclass, field, replace
from math import ceil, degrees, inf
from typing import Literal

import numpy as np

from profilegen.geometry.ball_seat import GaugedGroove, SeatedBall, best_ball
from profilegen.geometry.numerics import to_digits
from profilegen.geometry.tolerances import ROUNDING
from profilegen.model.parts.part import Threaded
from profilegen.model.thread_limits import SQUARE, thread_limits
from profilegen.model.threads.zone import ThreadZone
from profilegen.records import ONLY_IF_SET, Record
from profilegen.spec.schema import Design

Fault = Literal["bottoms", "sinks", "rides", "crowds", "wedges", "overhangs"]

FAULTS: dict[Fault, str] = {
    "bottoms": "reaches the root before it is seated on both flanks",
    "sinks": "does not stand clear of the crests, so no anvil can reach it",
    "rides": "rides on the crest's edges and not on the flanks",
    "crowds": "leaves no room in the bore for a second one",
    "wedges": "wedges between flanks that are all but parallel",
    "overhangs": "needs more whole turns than the thread is long",
}

_CLEAR = 0.005
"""How far, in pitches, a ball must stay off the root, stand above the crests and touch below them."""

_FLATTEST = 85.0
"""The flank angle in degrees beyond which a ball lies on the bottom of a round groove."""

_TRIES = 16


@dataclass(frozen=True, kw_only=True)
class GaugeStation(Record):
    """The measurement over balls at one axial position on a barrelled roller, with its lower and upper limit.

    The balls' middle is `z` from the lower end of the part's length.
    """

    z: float
    measurement: float
    limits: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class Gauging(Record):
    """A thread's size as measured over gauge balls or, in a nut, between them, with its `limits`.

    `ball_spacing` is along the axis, between the two of three balls that lie on one side. None where two balls serve.
    A barrelled roller has `stations`: near its lower end, in its middle and near its upper end.
    """

    ball_diameter: float
    centre_diameter: float
    measurement: float
    limits: tuple[float, float]
    ball_spacing: float | None
    fault: Fault | None
    stations: tuple[GaugeStation, ...] | None = field(default=None, metadata=ONLY_IF_SET)


class BallGauge:
    """The measurement of a thread over balls, as built and at both its limits of size."""

    def __init__(self, design: Design, zone: ThreadZone) -> None:
        self._thread, self._limits = zone.built, thread_limits(design, zone)
        self.groove = GaugedGroove(zone.built)
        # A chamfer shortens the thread by as much as it reaches under the pitch line.
        lost = max(zone.table.chamfer - abs(zone.built.crest_radius - zone.built.pitch_diameter / 2), 0.0)
        self._length = (zone.table.length or inf) - 2 * lost
        self._has_flank = all(
            any(kind == "flank" for kind, _, _ in flank.regimes()) for flank in (zone.built.upper, zone.built.lower)
        )

    def reading(self, ball: float) -> Gauging:
        thread = self._thread
        seated = self.groove.seat(ball)
        extremes = [self.groove.seat(ball, each - thread.tooth_thickness) for each in self._limits.tooth_thickness]
        least, most = sorted(2 * each.radius + thread.sense * ball for each in extremes)
        return Gauging(
            ball_diameter=ball,
            centre_diameter=2 * seated.radius,
            measurement=2 * seated.radius + thread.sense * ball,
            limits=(least, most),
            ball_spacing=self._spacing(ball),
            fault=next(filter(None, map(self._fault, (seated, *extremes))), None)
            or ("overhangs" if self.is_too_short(ball) else None),
        )

    def _spacing(self, ball: float) -> float | None:
        """The axial distance between the two gauge balls on one side of a thread, or None with even starts.

        It is an odd number of pitches, so that the third ball, on the opposite side, lies midway between them.
        """
        pitch = self._thread.pitch
        return pitch * (2 * ceil((ball / pitch + _CLEAR - 1) / 2) + 1) if self._thread.starts % 2 else None

    def is_too_short(self, ball: float) -> bool:
        """Whether the thread lacks a whole groove for each ball."""
        return self._length < (self._spacing(ball) or 0.0) + self._thread.pitch - ROUNDING

    def usual(self) -> Gauging | None:
        """The thread's size over balls of a round diameter near the best one, or None if no ball can be used."""
        too_small, too_large, wanted = 0.0, inf, best_ball(self._thread)
        for _ in range(_TRIES):
            sizes = (to_digits(wanted, digits) for digits in (2, 3, 4))
            if (ball := next((size for size in sizes if too_small < size < too_large), None)) is None:
                break
            reading = self.reading(ball)
            if reading.fault is None:
                return reading
            too_small, too_large = (ball, too_large) if reading.fault in ("bottoms", "sinks") else (too_small, ball)
            wanted = min(max((too_small + too_large) / 2, 0.93 * ball), 1.07 * ball)
        return None

    def _fault(self, ball: SeatedBall) -> Fault | None:
        thread, sense = self._thread, self._thread.sense
        clear, centre, radius = _CLEAR * thread.pitch, sense * ball.radius, ball.diameter / 2
        crest, middle = sense * thread.crest_radius, sense * thread.pitch_diameter / 2
        # The crest may be made as low as its limit.
        barest = self._limits.minor_diameter[1] if thread.internal else self._limits.major_diameter[0]
        lowest_crest = min(crest, sense * barest / 2) if barest else crest
        off_flank = [
            sense * touch.radius
            for touch in ball.touches
            if touch.on_edge or (touch.on_fillet and self._has_flank) or sense * touch.radius > lowest_crest - clear
        ]
        angles = [degrees(touch.angle) for touch in ball.touches]
        if any(height > min(middle, lowest_crest - clear) for height in off_flank):
            return "rides"
        if off_flank or centre - radius < sense * thread.root_radius + clear or max(angles, default=90) > _FLATTEST:
            return "bottoms"
        if 2 * sum(angles) / len(angles) < SQUARE:
            return "wedges"
        if centre + radius < crest + clear:
            return "sinks"
        return "crowds" if thread.internal and ball.radius - radius < clear else None


def gauging(design: Design, zone: ThreadZone) -> Gauging | None:
    """A thread's measurement over gauge balls, or None if no ball suits it.

    The design's `gauge_ball` is used if it gives one, even an unsuitable one. Otherwise a usual ball is chosen.
    """
    gauge = BallGauge(design, zone)
    return gauge.reading(zone.table.gauge_ball) if zone.table.gauge_ball else gauge.usual()


def with_stations(reading: Gauging | None, body: Threaded) -> Gauging | None:
    """The measurement over gauge balls, with its values at places along a barrelled roller added."""
    if reading is None or reading.fault or not body.barrel:
        return reading
    thread, ball, spacing = body.thread, reading.ball_diameter, reading.ball_spacing or 0.0
    seated = GaugedGroove(thread).seat(ball)
    angles = np.array([each.angle for each in seated.touches])[[0, -1]]
    # Where each ball touches the flank below it and the one above. The gentler flank has more say in how far it sinks.
    touches, say = ball / 2 * np.cos(angles) * (-1, 1), np.tan(angles) / np.tan(angles).sum()
    balls = np.array([[-spacing / 2], [0.0], [0.0], [spacing / 2]])

    def station(z: float) -> GaugeStation:
        drop = float((body.drop(z + balls + touches) @ say).mean())
        less = 2 * (seated.radius - GaugedGroove(thread.lowered(drop)).seat(ball).radius)
        least, most = reading.limits
        return GaugeStation(z=z, measurement=reading.measurement - less, limits=(least - less, most - less))

    return replace(reading, stations=tuple(map(station, _places(body, spacing, seated.z))))


def _places(body: Threaded, spacing: float, first_groove: float) -> list[float]:
    """The three axial positions at which to measure a barrelled roller over balls: its middle and near each end.

    The outer two are the nearest to the ends at which each ball still lies in a whole groove.
    """
    (low, high), (below, above), pitch = body.span, body.chamfers, body.thread.pitch
    middle, margin = (low + high) / 2, (spacing + pitch) / 2
    first, last = low + below + margin, high - above - margin
    if body.thread.starts:
        return [round(z, 1) for z in (min(first, middle), middle, max(last, middle))]
    grooves = first_groove + pitch * np.arange(ceil(body.length / pitch))
    central = float(grooves[np.argmin(np.abs(grooves - middle))])
    whole = [central, *grooves[(grooves > first - ROUNDING) & (grooves < last + ROUNDING)].tolist()]
    return [min(whole), central, max(whole)]
