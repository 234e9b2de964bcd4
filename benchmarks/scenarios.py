"""Seeded random scenarios within the paper's parameter ranges."""

import math
import random

from solver import Scenario

DAY_H_PER_CALL = 37 / 12
WEEK_H_PER_CALL = 160 / 30


def random_scenario(calls: int, seed: int, hours_per_call: float = WEEK_H_PER_CALL) -> Scenario:
    """Vessels of 200 to 400 m at a 1,200 m quay with 12 cranes, due 0 to 2 h after their soonest departure."""
    rng, vessels = random.Random(f"{calls} {seed}"), []
    for number in range(1, calls + 1):
        length_m, eta_h = rng.randrange(200, 401, 50), rng.randint(1, round(calls * hours_per_call))
        crane_hours, max_cranes = round(4 + 0.068 * length_m + rng.uniform(-4, 4)), math.ceil(length_m / 80)
        vessels.append(
            {
                "id": str(number),
                "eta_h": eta_h,
                "due_h": eta_h + math.ceil(crane_hours / max_cranes) + rng.choice((0, 1, 1, 1, 2, 2, 2)),
                "length_m": length_m,
                "preferred_m": rng.randrange(0, 1200 - length_m + 1, 50),
                "crane_hours": crane_hours,
                "min_cranes": 1 if length_m < 300 else 2,
                "max_cranes": max_cranes,
            }
        )
    return Scenario.parse(
        {
            "name": f"{calls} random calls, seed {seed}",
            "terminal": {"quay_m": 1200, "section_m": 50, "cranes": 12, "reserve_cranes": 1, "overload_gain": 0.2},
            "costs": {
                "position_per_section": 1000,
                "waiting_per_hour": 1000,
                "late_per_hour": 2000,
                "reserve_per_crane_hour": 150,
                "overload_per_crane_hour": 100,
            },
            "vessels": vessels,
        }
    )
