"""The time-berth chart: of a plan, and of a recovery against the plan that it replaces."""

from collections.abc import Iterable, Sequence

import plotly.graph_objects as go

from dashboard.charts.canvas import Box, Canvas, Look
from dashboard.charts.cranes import draw_strip
from dashboard.charts.vessels import draw_details, draw_hulls, outline
from solver import Call, Plan, Recovery, Scenario, changes

Span = tuple[float, float]
_WHOLE_PLAN_H = 54  # a plan up to this long is legible whole at half the screen's width


def plan_chart(scenario: Scenario, plan: Plan, look: Look) -> go.Figure:
    canvas = Canvas(scenario, look, _padded([*(v.eta_h for v in scenario.vessels), *_hours(plan.calls)]))
    _draw_closures(canvas)
    draw_hulls(canvas, plan.calls, "Vessel, with its cranes at work", look.palette.vessel)
    draw_details(canvas, plan.calls)
    draw_strip(canvas, plan)
    return canvas.figure()


def recovery_chart(
    scenario: Scenario, baseline: Plan, recovery: Recovery, plan: Plan, look: Look, span: Span
) -> go.Figure:
    """`scenario` has the disruption applied, and `plan` is one of the recovery's."""
    canvas, palette = Canvas(scenario, look, span), look.palette
    change = changes(baseline, plan)
    moved = {*change.moved, *recovery.delays}
    last = len(palette.layers) - 1
    shade = {name: min(number, last) for number, layer in enumerate(recovery.layers) for name in layer}
    others = [call for call in plan.calls if call.id in moved and call.id not in recovery.delays]
    staying = [call for call in plan.calls if call.id not in moved]

    _draw_closures(canvas)
    draw_hulls(canvas, [call for call in plan.calls if call.id in recovery.delays], "Late vessel", palette.late_vessel)
    for number, colour in enumerate(palette.layers):
        name = f"Layer {number + 1}{'+' if number == last else ''}"
        draw_hulls(canvas, [call for call in others if shade.get(call.id, 0) == number], name, colour)
    draw_hulls(canvas, [call for call in staying if call.id in change.recraned], "Cranes only", palette.recraned)
    draw_hulls(canvas, [call for call in staying if call.id not in change.recraned], "Unchanged", palette.muted)
    draw_details(canvas, plan.calls, muted=frozenset(call.id for call in staying))
    _draw_ghosts(canvas, [call for call in baseline.calls if call.id in change.moved])
    draw_strip(canvas, plan)
    canvas.mark(recovery.now, "Delay known", before=recovery.now - span[0] > 70 * canvas.hours_per_px)
    for hour in _windows(recovery, plan):
        canvas.mark(hour, "Window ends", dash="dot", before=span[1] - hour < 75 * canvas.hours_per_px)
    return canvas.figure()


def recovery_span(baseline: Plan, shown: Iterable[tuple[Recovery, Plan]]) -> Span:
    """The hours for charts that stand side by side: all of a short plan, or the part where vessels move."""
    old, every, hours = baseline.by_id(), _hours(baseline.calls), []
    for recovery, plan in shown:
        change = changes(baseline, plan)
        touched = [call for call in plan.calls if call.id in {*change.moved, *recovery.delays}]
        hours += [recovery.now, *_windows(recovery, plan), *_hours(touched)]
        hours += _hours(old[call.id] for call in touched if call.id in old)
    if not hours or max(every) - min(every) <= _WHOLE_PLAN_H:
        return _padded(hours + every)
    spare = max(3, (_WHOLE_PLAN_H - max(hours) + min(hours)) // 2)
    return _padded([min(hours) - spare, max(hours) + spare])


def _windows(recovery: Recovery, plan: Plan) -> Sequence[int]:
    return next((rung.window_h for rung in recovery.ladder if rung.depth == plan.depth), ())


def _hours(calls: Iterable[Call]) -> list[int]:
    return [hour for call in calls for hour in (call.start_h, call.end_h)]


def _padded(hours: Sequence[int]) -> Span:
    first, last = min(hours, default=0), max(hours, default=24)
    return max(0, first - 1), max(last + 1, first + 12)


def _draw_ghosts(canvas: Canvas, calls: Sequence[Call]) -> None:
    vessels = canvas.scenario.by_id()
    boxes = [outline(canvas.scenario, vessels[call.id], call) for call in calls]
    paths = [[(b.start, b.low), (b.end, b.low), (b.end, b.high), (b.start, b.high), (b.start, b.low)] for b in boxes]
    canvas.lines(paths, "Old place", line={"color": canvas.palette.ink, "width": 1.1, "dash": "4px,3px"}, opacity=0.7)


def _draw_closures(canvas: Canvas) -> None:
    boxes = [Box(c.start_h, c.end_h, c.from_m, c.to_m) for c in canvas.scenario.terminal.closures]
    cross = {"shape": "x", "fgcolor": canvas.palette.quiet, "bgcolor": canvas.palette.water, "solidity": 0.15}
    canvas.boxes(boxes, "Quay closed", marker={"pattern": cross, "line": {"width": 0}})
