"""The Pyomo model, one function for each family of rules. Numbers in brackets are the paper's equations."""

import math
import os
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

from pyomo.core import ConcreteModel, ConstraintList, Integers, Objective, Reals, VarList, quicksum, value

from solver.engine.problem import Block, Job, Problem, Stay, Stays
from solver.engine.windows import Window, longest

Term = Any
X = eval(os.environ.get("X", "{}"))


class Steps(NamedTuple):
    """Whether something has happened by each hour: 0 before `first`, then `terms`, the last of which holds on."""

    first: int
    terms: list[Term]

    def __call__(self, hour: int) -> Term:
        return 0 if hour < self.first else self.terms[min(hour - self.first, len(self.terms) - 1)]

    @property
    def last(self) -> int:
        return self.first + len(self.terms) - 1

    def hours_after(self, hour: int) -> Term:
        """By how many hours it happens after `hour`; 0 if it happens sooner or never."""
        ever, later = self.terms[-1], self.terms[max(0, hour - self.first) : -1]
        return max(0, self.last - hour) * ever - quicksum(later)


class Gear(NamedTuple):
    least: int
    most: int
    shortest: int
    longest: int


@dataclass
class Box:
    width: int
    came: Steps
    gone: Steps
    position: Term
    first_position: int
    last_position: int
    home: float
    leftward: Term = 0
    rightward: Term = 0
    outside: Term = 0
    gang: Term = 0
    first_crane: Term = 0
    gears: list = field(default_factory=list)
    cranes: dict = field(default_factory=dict)
    reserve: dict = field(default_factory=dict)
    overload: Term = 0
    moved: Term = 0
    score: Term = 0
    least_gang: int = 0

    @classmethod
    def of(cls, block: Block) -> "Box":
        came, gone, at = Steps(block.start, [1]), Steps(block.end, [1]), block.position
        return cls(
            block.width,
            came,
            gone,
            at,
            at,
            at,
            at,
            gang=block.gang,
            first_crane=block.first_crane,
            least_gang=block.gang,
        )

    @property
    def hours(self) -> range:
        return range(self.came.first, self.gone.last)


class Model:
    def __init__(self, problem: Problem, windows: Mapping[str, Window], whole: bool = False) -> None:
        self.problem, self.pyomo = problem, ConcreteModel()
        self.pyomo.variables, self.pyomo.rules = VarList(), ConstraintList()
        self.impossible = False
        self.whole = whole
        self.implied = []
        self.var(0, 0)
        self.boxes = {job.id: self.box(job, windows[job.id]) for job in problem.jobs}
        if self.impossible:
            return
        demand = defaultdict(int)
        for job in problem.jobs:
            for hour in self.boxes[job.id].hours:
                demand[hour] += job.max_cranes
        contested = {hour for hour, cranes in demand.items() if cranes > problem.fleet(hour)}
        for job in problem.jobs:
            self.cranes(job, contested)
            self.moves(job)
        boxes = list(self.boxes.values())
        for hour in sorted(contested):
            here = [box for box in boxes if hour in box.hours]
            self.require(quicksum(box.cranes[hour] - box.reserve.get(hour, 0) for box in here) <= problem.fleet(hour))
            self.require(quicksum(box.reserve.get(hour, 0) for box in here) <= problem.reserve(hour))
        first, last = min(demand, default=0), max(demand, default=0)
        blocks = [Box.of(block) for block in problem.blocks if block.start <= last and block.end > first]
        self.left = {}
        for one, other in combinations(boxes, 2):
            self.apart(one, other)
        for job in problem.jobs:
            for block in (*blocks, *map(Box.of, job.shallows)):
                self.apart(self.boxes[job.id], block)
        if X.get("tri"):
            for a, b, c in permutations(boxes, 3):
                ab, bc, ac = (self.left.get((id(u), id(v))) for u, v in ((a, b), (b, c), (a, c)))
                if ab is None or bc is None:
                    continue
                shift = a.home + a.width + b.width - c.home
                s1, s2 = a.home + a.width - b.home, b.home + b.width - c.home
                if s1 > 0 and s2 > 0 and s1 + s2 < X["tri"] * b.width:
                    self.require(
                        a.leftward + c.rightward
                        >= s1 * ab + s2 * bc - max(s1, s2) * (1 - ab) * 0 - s2 * (1 - ab) - s1 * (1 - bc)
                    )
        for hour in sorted(demand):
            here = [box for box in boxes if hour in box.hours]
            taken = {s for b in blocks if hour in b.hours for s in range(b.position, b.position + b.width)}
            if sum(box.width for box in here) > problem.sections - len(taken):
                self.require(
                    quicksum(b.width * (b.came(hour) - b.gone(hour)) for b in here) <= problem.sections - len(taken)
                )
        if problem.max_moved is not None:
            self.require(quicksum(box.moved for box in boxes) <= problem.max_moved)
        self.pyomo.score = Objective(expr=quicksum(box.score for box in boxes))

    def var(self, low: float = 0, high: float = 1, whole: bool = True) -> Term:
        variable = self.pyomo.variables.add()
        variable.domain, variable.bounds = Integers if whole or self.whole else Reals, (low, high)
        if not whole:
            self.implied.append(variable)
        return variable

    def require(self, rule: Any) -> None:
        if rule is False:
            self.impossible = True
        elif rule is not True:
            self.pyomo.rules.add(rule)

    def steps(self, first: int, last: int, ever: Term) -> Steps:
        terms = [*(self.var() for _ in range(first, last)), ever]
        for sooner, later in pairwise(terms):
            if not isinstance(later, int):
                self.require(sooner <= later)
        return Steps(first, terms)

    def gears(self, job: Job, window: Window) -> Iterator[Gear]:
        problem = self.problem
        counts = range(job.min_cranes, job.max_cranes + 1)
        for least, most in zip(counts, counts) if problem.fixed_cranes else [(job.min_cranes, job.max_cranes)]:
            shortest, plain = problem.shortest(job, most), problem.shortest(job, most, overloaded=False)
            most_hours = min(longest(problem, job, least, window.last_start), window.last_end - job.first_start)
            if (
                problem.fixed_cranes
                and least > job.min_cranes
                and not job.was
                and not problem.outage_hours
                and problem.shortest(job, least - 1, False) == shortest
            ):
                continue
            if X.get("rush") and shortest < plain <= most_hours:
                yield Gear(least, most, shortest, plain - 1)
                shortest = plain
            if shortest <= most_hours:
                yield Gear(least, most, shortest, most_hours)

    def box(self, job: Job, window: Window) -> Box:
        outside = 0 if window.outside == math.inf else self.var()
        gears, parts = list(self.gears(job, window)) if window.last_start >= job.first_start else [], []
        if not gears:
            self.impossible = True
            return None
        chosen = [1 - outside] if len(gears) == 1 else [self.var() for _ in gears]
        if len(gears) > 1:
            self.require(quicksum(chosen) == 1 - outside)
        for gear, ever in zip(gears, chosen):
            came = self.steps(job.first_start, min(window.last_start, window.last_end - gear.shortest), ever)
            if gear.shortest == gear.longest:
                gone = Steps(came.first + gear.shortest, came.terms)
            else:
                gone = self.steps(came.first + gear.shortest, min(window.last_end, came.last + gear.longest), ever)
                for hour in range(came.first, came.last):
                    self.require(gone(hour + gear.shortest) <= came(hour))
                    if hour + gear.longest < gone.last:
                        self.require(gone(hour + gear.longest) >= came(hour))
            parts.append((gear, came, gone))
        came, gone = (self.joined([part[i] for part in parts], 1 - outside) for i in (1, 2))
        low, high = window.first_position, window.last_position
        home = min(max(math.floor(job.preferred), low), high)
        leftward = self.var(0, home - low, X.get("pw", True)) if home > low else 0
        rightward = self.var(0, high - home, X.get("pw", True)) if home < high else 0
        box = Box(job.width, came, gone, home - leftward + rightward, low, high, home, leftward, rightward, outside)
        box.gears = parts
        box.score = job.position_score(home) * (1 - outside) + job.position_rate * (leftward + rightward)
        if home < job.preferred and home < high:
            past = self.var()
            self.require(past <= rightward)
            self.require(past <= 1 - outside)
            box.score -= 2 * job.position_rate * (job.preferred - home) * past
        box.score += job.waiting_rate * came.hours_after(job.eta) + job.late_rate * gone.hours_after(job.due)
        if window.outside < math.inf:
            box.score += window.outside * outside
        if self.problem.fixed_cranes:
            box.gang = quicksum(gear.most * ever for gear, ever in zip(gears, chosen))
            box.least_gang = gears[0].least
            box.first_crane = self.var(0, self.problem.cranes) if job.first_crane is None else job.first_crane
            self.require(box.first_crane + box.gang <= self.problem.cranes)
        return box

    def joined(self, parts: list[Steps], ever: Term) -> Steps:
        if len(parts) == 1:
            return parts[0]
        first, last = min(part.first for part in parts), max(part.last for part in parts)
        steps = Steps(first, [*(self.var() for _ in range(first, last)), ever])
        for hour in range(first, last):
            self.require(steps(hour) == quicksum(part(hour) for part in parts))
        return steps

    def cranes(self, job: Job, contested: set[int]) -> None:
        problem, box = self.problem, self.boxes[job.id]
        for hour in box.hours:
            on = [(gear, came(hour) - gone(hour)) for gear, came, gone in box.gears]
            box.cranes[hour] = most = sum(gear.most * there for gear, there in on)
            if hour in contested and (not problem.fixed_cranes or hour in problem.outage_hours):
                box.cranes[hour] = cranes = self.var(0, job.max_cranes, X.get("cw", True))
                self.require(cranes <= most)
                if hour not in problem.outage_hours:
                    self.require(cranes >= sum(gear.least * there for gear, there in on))
                if job.max_reserve and problem.reserve(hour):
                    box.reserve[hour] = self.var(0, problem.reserve(hour), X.get("cw", True))
                    self.require(box.reserve[hour] <= cranes)
        need, total, reserve = (
            problem.crane_hours(job, 0),
            quicksum(box.cranes.values()),
            quicksum(box.reserve.values()),
        )
        saved = 0
        if job.max_overload and problem.gain and need:
            most = min(job.max_overload, need)
            box.overload, saved = (
                self.var(0, most),
                self.var(0, need - min(problem.crane_hours(job, n) for n in range(most + 1))),
            )
            self.require(problem.gain * box.overload >= saved - (need - job.work) - 1e-7)
            self.require(box.overload <= total - reserve)
            for gear, came, _ in box.gears:
                if (short := need - gear.most * gear.longest) > 0:
                    self.require(saved >= short * came.terms[-1])
        self.require(total + saved >= need * (1 - box.outside))
        if job.max_reserve < need:
            self.require(reserve <= job.max_reserve)
        box.score += problem.overload_rate * box.overload + problem.reserve_rate * reserve

    def moves(self, job: Job) -> None:
        box, was = self.boxes[job.id], job.was
        if was is None:
            return
        kept = 0
        if (
            box.came.first <= was.start <= box.came.last
            and box.gone.first <= was.end <= box.gone.last
            and box.first_position <= was.position <= box.last_position
        ):
            kept = self.var()
            self.require(kept <= box.came(was.start) - box.came(was.start - 1))
            self.require(kept <= box.gone(was.end) - box.gone(was.end - 1))
            for shift, then, most in (
                (box.leftward, max(0, box.home - was.position), box.home - box.first_position),
                (box.rightward, max(0, was.position - box.home), box.last_position - box.home),
            ):
                self.require(shift >= then * kept)
                self.require(shift <= most - (most - then) * kept)
        box.moved = 1 - kept - box.outside
        box.score += box.moved

    def apart(self, one: Box, other: Box) -> None:
        if one.gone.last <= other.came.first or other.gone.last <= one.came.first:
            return
        ordered = one.least_gang and other.least_gang
        pairs = ((one, other), (other, one))
        if not ordered and any(a.last_position + a.width <= b.first_position for a, b in pairs):
            return
        ways = []
        for a, b in pairs:
            if a.gone.first <= b.came.last:
                before = self.var(0, 1, X.get("bw", False))
                for hour in range(max(b.came.first, a.gone.first - 1), min(b.came.last, a.gone.last - 1) + 1):
                    self.require(before <= 1 - b.came(hour) + a.gone(hour))
                ways.append(before)
            else:
                ways.append(b.outside)
            if a.first_position + a.width <= b.last_position:
                left = self.var()
                self.left[id(a), id(b)] = left
                ways.append(left)
                slack = max(0, a.last_position + a.width - b.first_position)
                self.require(a.position + a.width - b.position <= slack * (1 - left))
                if (shift := a.home + a.width - b.home) > 0:
                    self.require(a.leftward + b.rightward >= shift * left)
                if (shift := a.first_position + a.width - b.home) > 0:
                    self.require(b.rightward >= shift * left)
                if (shift := a.home + a.width - b.last_position) > 0:
                    self.require(a.leftward >= shift * left)
                if ordered:
                    self.require(a.first_crane + a.gang - b.first_crane <= self.problem.cranes * (1 - left))
        self.require(quicksum(ways) >= 1)

    def is_whole(self) -> bool:
        return all(abs(v.value - round(v.value)) < 1e-4 for v in self.implied)

    def stays(self) -> Stays:
        found = {}
        for job in self.problem.jobs:
            box = self.boxes[job.id]
            if whole(box.outside):
                continue
            start, end = (steps.first + [whole(t) for t in steps.terms].index(1) for steps in (box.came, box.gone))
            reserve = tuple(whole(box.reserve.get(hour, 0)) for hour in range(start, end))
            fleet = tuple(whole(box.cranes[hour]) - spare for hour, spare in enumerate(reserve, start))
            found[job.id] = Stay(
                whole(box.position), start, fleet, reserve, whole(box.overload), whole(box.gang), whole(box.first_crane)
            )
        return found


def whole(term: Term) -> int:
    return round(value(term))
