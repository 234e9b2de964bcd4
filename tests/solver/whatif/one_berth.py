"""One berth and two cranes, so that a delay can be followed down the queue by hand.

A lies there from hour 2 to 4 and is due at 5; B from 6 to 8 and C from 8 to 10 leave just in time.
An hour's waiting costs 100, and an hour late 1,000.
"""

from tests.solver.small import call, plan, scenario, vessel

ONE_BERTH = {"quay_m": 200, "cranes": 2, "reserve_cranes": 0, "overload_gain": 0}
QUEUE = scenario(
    vessel("A", due_h=5), vessel("B", eta_h=6, due_h=8), vessel("C", eta_h=8, due_h=10), terminal=ONE_BERTH
)
BASELINE = plan(QUEUE, call("A"), call("B", 0, 6), call("C", 0, 8), status="optimal")
