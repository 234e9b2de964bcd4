"""What is to be planned: the terminal, the cost rates and the vessels."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import Annotated, Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, NaiveDatetime, field_serializer, field_validator, model_validator

from solver import limits
from solver.record import Format, Hour, Id, Metres, Number, Record, Text, Whole

Rate = Annotated[Number, Field(ge=0, le=limits.RATE)]
Cranes = Annotated[Whole, Field(ge=1, le=limits.CRANES)]
WaterDepth = Annotated[Number, Field(gt=0, le=100)]


class Stretch(Record):
    from_m: Metres
    to_m: Metres

    @model_validator(mode="after")
    def _has_length(self) -> Self:
        if self.to_m <= self.from_m:
            raise ValueError(f"needs a to_m above its from_m (got {self.from_m:g} to {self.to_m:g})")
        return self

    def meets(self, from_m: float, to_m: float) -> bool:
        return from_m < self.to_m and self.from_m < to_m


class Period(Record):
    start_h: Hour
    end_h: Hour

    @model_validator(mode="after")
    def _has_duration(self) -> Self:
        if self.end_h <= self.start_h:
            raise ValueError(f"needs an end_h after its start_h (got {self.start_h} to {self.end_h})")
        return self

    def during(self, start_h: int, end_h: int) -> bool:
        return start_h < self.end_h and self.start_h < end_h


class Depth(Stretch):
    """The water depth along a stretch of quay."""

    depth_m: WaterDepth


class Closure(Period, Stretch):
    """A stretch of quay that no vessel may lie at for some hours."""


class Outage(Period):
    """Cranes out of service. They come out of the fleet first, then the reserve."""

    cranes: Annotated[Whole, Field(ge=1, le=2 * limits.CRANES)]


class Terminal(Record):
    quay_m: Annotated[Metres, Field(gt=0)]
    section_m: Annotated[Whole, Field(ge=1, le=limits.METRES)]
    cranes: Cranes
    reserve_cranes: Annotated[Whole, Field(ge=0, le=limits.CRANES)]
    overload_gain: Annotated[Number, Field(ge=0, le=2)]
    clearance_m: Metres = 0
    moves_per_crane_hour: Annotated[Number, Field(gt=0, le=1000)] = 25
    crane_mode: Literal["hourly", "fixed"] = "hourly"
    depths: tuple[Depth, ...] = Field(default=(), max_length=limits.EVENTS)
    closures: tuple[Closure, ...] = Field(default=(), max_length=limits.EVENTS)
    outages: tuple[Outage, ...] = Field(default=(), max_length=limits.EVENTS)

    @model_validator(mode="after")
    def _has_sections(self) -> Self:
        if not 1 <= self.sections <= limits.SECTIONS:
            raise ValueError(
                f"has {self.sections:,} sections, and may have 1 to {limits.SECTIONS:,}; change quay_m or section_m"
            )
        for stretch in (*self.depths, *self.closures):
            if stretch.from_m >= self.quay_m:
                kind = type(stretch).__name__.lower()
                raise ValueError(f"has a {kind} from {stretch.from_m:g} m, beyond its {self.quay_m:g} m quay; move it")
        return self

    @property
    def sections(self) -> int:
        return int(self.quay_m // self.section_m)

    def sections_for(self, vessel: "Vessel") -> int:
        """The sections that a vessel takes, clearance included."""
        return max(1, math.ceil((vessel.length_m + self.clearance_m) / self.section_m))

    def berth_m(self, vessel: "Vessel") -> int:
        """The metres of quay that a vessel takes."""
        return self.sections_for(vessel) * self.section_m

    def sections_of(self, stretch: Stretch) -> range:
        """The sections that a stretch touches."""
        return range(
            int(stretch.from_m // self.section_m), min(self.sections, math.ceil(stretch.to_m / self.section_m))
        )

    def shallows(self, vessel: "Vessel") -> list[Depth]:
        """The stretches that are too shallow for a vessel."""
        return [depth for depth in self.depths if vessel.draft_m and depth.depth_m < vessel.draft_m]

    def cranes_out(self, hour: int) -> int:
        return sum(outage.cranes for outage in self.outages if outage.start_h <= hour < outage.end_h)

    def in_service(self, hour: int) -> tuple[int, int]:
        """The fleet cranes and the reserve cranes that can work in an hour."""
        left = self.cranes - self.cranes_out(hour)
        return max(0, left), max(0, self.reserve_cranes + min(0, left))


class Costs(Record):
    position_per_section: Rate
    waiting_per_hour: Rate
    late_per_hour: Rate
    reserve_per_crane_hour: Rate
    overload_per_crane_hour: Rate


class VesselCosts(Record):
    """A vessel's own rates. One that is left out is the terminal's."""

    position_per_section: Rate | None = None
    waiting_per_hour: Rate | None = None
    late_per_hour: Rate | None = None


class Lock(Record):
    """A place that the planner has fixed. The crane counts and the departure stay free."""

    position_m: Annotated[Whole, Field(ge=0, le=limits.METRES)]
    start_h: Hour


class Vessel(Record):
    id: Id
    eta_h: Hour
    due_h: Annotated[Whole, Field(ge=-limits.HOURS, le=2 * limits.HOURS)] | None
    length_m: Annotated[Metres, Field(gt=0)]
    preferred_m: Metres | None
    crane_hours: Annotated[Number, Field(gt=0, le=limits.CRANE_HOURS)]
    min_cranes: Cranes
    max_cranes: Cranes
    name: Text | None = None
    service: Text | None = None
    draft_m: WaterDepth | None = None
    locked: Lock | None = None
    costs: VesselCosts | None = None

    @model_validator(mode="after")
    def _crane_limits_agree(self) -> Self:
        if self.min_cranes > self.max_cranes:
            raise ValueError(
                f"min_cranes ({self.min_cranes}) is above max_cranes ({self.max_cranes}); lower one or raise the other"
            )
        return self

    @property
    def label(self) -> str:
        """What a sentence calls it: its name, its id, or 'Vessel 8' where the id is a bare number."""
        return self.name or (f"Vessel {self.id}" if self.id.isdigit() else self.id)


class Scenario(Record):
    format: Format = limits.FORMAT
    name: Text
    terminal: Terminal
    costs: Costs
    vessels: tuple[Vessel, ...] = Field(max_length=limits.CALLS)
    start: NaiveDatetime | None = None
    timezone: Text | None = None
    currency: Annotated[str, Field(min_length=1, max_length=8)] = "CNY"

    @field_validator("timezone")
    @classmethod
    def _known_zone(cls, name: str | None) -> str | None:
        try:
            return name if name is None else ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            raise ValueError("must be an IANA zone name such as Asia/Seoul") from None

    @field_validator("start")
    @classmethod
    def _plausible_year(cls, start: NaiveDatetime | None) -> NaiveDatetime | None:
        if start and not 1971 <= start.year <= 2200:
            raise ValueError("must lie between the years 1971 and 2200")
        return start

    @field_serializer("start", when_used="json-unless-none")
    def _start_to_the_minute(self, start: NaiveDatetime) -> str:
        return start.isoformat(timespec="auto" if start.second or start.microsecond else "minutes")

    @model_validator(mode="after")
    def _vessels_fit(self) -> Self:
        uses = Counter(vessel.id for vessel in self.vessels)
        problems = [f"Vessel {name}: id is used {n} times; give each call its own" for name, n in uses.items() if n > 1]
        problems += [f"Vessel {vessel.id}: {misfit}" for vessel in self.vessels for misfit in self._misfits(vessel)]
        hours = sum(vessel.crane_hours / min(vessel.max_cranes, self.terminal.cranes) for vessel in self.vessels)
        if hours > limits.HOURS_ALONGSIDE:
            problems.append(
                f"The calls need {hours:,.0f} hours alongside in all, and the limit is {limits.HOURS_ALONGSIDE:,}; "
                "check that crane_hours holds crane-hours and not moves, or plan fewer calls"
            )
        if problems:
            raise ValueError("\n".join(problems))
        return self

    def _misfits(self, vessel: Vessel) -> Iterator[str]:
        terminal = self.terminal
        if terminal.sections_for(vessel) > terminal.sections:
            yield (
                f"length_m ({vessel.length_m:g}) takes {terminal.berth_m(vessel)} m with clearance, and the quay has "
                f"{terminal.sections * terminal.section_m} m; correct the length or quay_m"
            )
        elif shallows := terminal.shallows(vessel):
            free = longest = 0
            for sections in sorted(map(terminal.sections_of, shallows), key=lambda sections: sections.start):
                longest, free = max(longest, sections.start - free), max(free, sections.stop)
            if max(longest, terminal.sections - free) < terminal.sections_for(vessel):
                yield f"draft_m ({vessel.draft_m:g}) is too deep for any stretch so long; correct it or the depths"
        if vessel.min_cranes > terminal.cranes:
            yield f"min_cranes ({vessel.min_cranes}) is above the terminal's {terminal.cranes} cranes; lower it"

    def by_id(self) -> dict[str, Vessel]:
        return {vessel.id: vessel for vessel in self.vessels}

    def rates(self, vessel: Vessel) -> Costs:
        """The rates that apply to a vessel: its own where it has them."""
        return self.costs.model_copy(update=vessel.costs.model_dump(exclude_none=True)) if vessel.costs else self.costs
