"""All of a planner's work, as one immutable value. `Work.parse(work.to_dict())` gives it back."""

from typing import Any, Literal, Self

from solver import Disruption, InputError, Plan, Scenario
from solver.record import Record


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


class Work(Record):
    """`draft` is the scenario as edited: plain data, so that a faulty entry is kept until it is put right.

    `plan` belongs to `scenario`. `pending` is being planned, and takes over as soon as it has a plan.
    """

    draft: dict[str, Any]
    scenario: Scenario
    plan: Plan | None = None
    pending: Scenario | None = None
    question: Question = Question()
    quay_across: bool = False
    time_limit_s: int = 30

    @classmethod
    def of(cls, scenario: Scenario) -> Self:
        return cls(draft=scenario.to_dict(), scenario=scenario, pending=scenario)

    def checked(self) -> tuple[Scenario | None, tuple[str, ...]]:
        """The draft as a scenario, or else what is wrong with it."""
        try:
            return Scenario.parse(self.draft), ()
        except InputError as error:
            return None, error.problems

    @property
    def out_of_date(self) -> bool:
        return self.checked()[0] != (self.pending or self.scenario)
