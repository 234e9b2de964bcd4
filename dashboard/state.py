"""All of a planner's work, as one immutable value. `Work.parse(work.to_dict())` gives it back."""

from contextlib import suppress
from typing import Any, Literal, Self

from solver import Disruption, InputError, Plan, Scenario
from solver.record import Record

VIEW_FIELDS = {"question", "quay_across", "time_limit_s"}  # of Work: a change to these is nothing to save


class Question(Record):
    """What the Delay screen is asked. `depth` is the one on view, and `tried` all that were asked for by hand."""

    vessel: str | None = None
    hours: int = 3
    now: int | None = None
    stop: Literal["first", "cheapest"] = "first"
    same_levers: bool = False
    depth: int | None = None
    tried: tuple[int, ...] = ()

    @property
    def disruption(self) -> Disruption:
        return Disruption.parse({"delays": {self.vessel: self.hours}, "now": self.now})

    @property
    def rival(self) -> str:
        """The kind of full rescheduling that layered adjustment is compared with."""
        return "reschedule_boosted" if self.same_levers else "reschedule"


class Entry(Record):
    """A line of the log. `option` is the recovery that was accepted, and empty for the planner's own changes."""

    now: int
    events: tuple[str, ...]
    option: str = ""
    added_cost: float
    moved: int


class Step(Record):
    """What undo or redo brings back. `entry` is the change that lies between it and the present."""

    scenario: Scenario
    plan: Plan
    now: int
    question: Question
    entry: Entry


class Work(Record):
    """`draft` is the scenario as edited: plain data, so that a faulty entry is kept until it is put right.

    `plan` belongs to `scenario`. `pending` is being planned, and takes over as soon as it has a plan.
    Nothing before hour `now` can change. `log` lists the changes to the plan, and `undoable` and `redoable` end
    with the nearest step.
    The store keeps every field. Give a new one a default, so that work which was stored without it still opens.
    """

    draft: dict[str, Any]
    scenario: Scenario
    plan: Plan | None = None
    pending: Scenario | None = None
    question: Question = Question()
    quay_across: bool = False
    time_limit_s: int = 30
    now: int = 0
    log: tuple[Entry, ...] = ()
    undoable: tuple[Step, ...] = ()
    redoable: tuple[Step, ...] = ()

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(draft=scenario.to_dict(), scenario=scenario, pending=scenario)

    def checked(self) -> tuple[Scenario | None, tuple[str, ...]]:
        """The draft as a scenario, or else what is wrong with it."""
        try:
            return Scenario.parse(self.draft), ()
        except InputError as error:
            return None, error.problems

    def relabelled(self, **labels: Any) -> Self:
        """With another name, currency, start or time zone. No plan depends on these, so the plan stays good."""
        fields: dict[str, Any] = {"draft": self.draft | labels}
        with suppress(InputError):  # the draft keeps a faulty label, and `checked` reports it
            pending = self.pending and self.pending.replace(**labels)
            fields |= {"scenario": self.scenario.replace(**labels), "pending": pending}
        return self.replace(**fields)

    @property
    def name(self) -> str:
        return self.draft["name"]

    @property
    def planned(self) -> bool:
        """Whether there is a plan for the entries as they stand."""
        return self.plan is not None and self.checked()[0] == self.scenario

    @property
    def out_of_date(self) -> bool:
        return self.checked()[0] != (self.pending or self.scenario)
