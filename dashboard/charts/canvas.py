"""A sheet with a time axis, a quay axis and a crane strip, drawn on in hours and metres whichever way it is turned."""

import html
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any, NamedTuple

import plotly.graph_objects as go

from dashboard.charts.palette import CLEAR, LIGHT, Palette
from solver import Scenario
from solver.clock import elapsed, moment

FONT_PX = 12
_TOP, _LEFT, _RIGHT, _STRIP, _GAP = 22, 60, 12, 54, 12


class Box(NamedTuple):
    """From one hour to another, and from one metre mark to another."""

    start: float
    end: float
    low: float
    high: float


@dataclass(frozen=True)
class Look:
    """`width_px` is the width to expect. It only spaces ticks and shortens names: the chart fits any width."""

    palette: Palette = LIGHT
    quay_across: bool = False
    width_px: int = 1340
    height_px: int = 560


def plain(text: str) -> str:
    """A user's text, such that Plotly shows it as written."""
    return html.escape(text, quote=False)


class Canvas:
    def __init__(self, scenario: Scenario, look: Look, span: tuple[float, float]) -> None:
        self.scenario, self.look, self.span, self.palette = scenario, look, span, look.palette
        self._traces: list[dict[str, Any]] = []
        self._notes: list[dict[str, Any]] = []
        self._labels: list[tuple[Box, str, str]] = []
        self._time, self._quay = ("y", "x") if look.quay_across else ("x", "y")
        self._bottom = (28 if look.width_px > 1000 else 48) + (4 if look.quay_across else 36)  # legend and ticks
        wide, high = look.width_px - _LEFT - _RIGHT, look.height_px - _TOP - self._bottom
        self._time_px, self._across_px = (high, wide) if look.quay_across else (wide, high)
        self._strip_px = _STRIP * (1.5 if look.quay_across else 1)
        self.hours_per_px = (span[1] - span[0]) / self._time_px
        self.metres_per_px = scenario.terminal.quay_m / (self._across_px - self._strip_px - _GAP)

    def boxes(self, boxes: Sequence[Box], name: str = "", **style: Any) -> None:
        """Rectangles. With a name they get an entry in the legend."""
        if boxes:
            sides: dict[str, Any] = {
                self._time: [box.end - box.start for box in boxes],
                "base": [box.start for box in boxes],
                self._quay: [(box.low + box.high) / 2 for box in boxes],
                "width": [box.high - box.low for box in boxes],
            }
            self._add(name, type="bar", orientation="v" if self.look.quay_across else "h", **sides, **style)

    def lines(
        self, paths: Iterable[Sequence[tuple[float, float]]], name: str = "", *, strip: bool = False, **style: Any
    ) -> None:
        """Lines through points given as (hour, metres), or in the strip as (hour, cranes)."""
        if points := [point for path in paths for point in (*path, (None, None))]:
            place: dict[str, Any] = {self._time: [p[0] for p in points], self._quay: [p[1] for p in points]}
            if strip:
                place[f"{self._quay}axis"] = f"{self._quay}2"
            self._add(name, **{"type": "scatter", "mode": "lines"} | place | style)

    def label(self, box: Box, text: str, colour: str) -> None:
        """Text in the middle of a box. It is hidden while it does not fit, and appears on zooming in."""
        hours, metres = 1.5 * self.hours_per_px, 3 * self.metres_per_px  # of the 3 px that Plotly keeps clear
        self._labels.append(
            (Box(box.start - hours, box.end + hours, box.low - metres, box.high + metres), text, colour)
        )

    def size_px(self, box: Box) -> tuple[float, float]:
        """The width and height that a box is expected to have on screen."""
        along, across = (box.end - box.start) / self.hours_per_px, (box.high - box.low) / self.metres_per_px
        return (across, along) if self.look.quay_across else (along, across)

    def mark(self, hour: int, text: str, *, dash: str = "solid", before: bool = False) -> None:
        """A line across the quay at an hour, with its caption after it or before it."""
        line = {"color": self.palette.ink, "width": 1.2, "dash": dash}
        self.lines([[(hour, 0), (hour, self.scenario.terminal.quay_m)]], line=line)
        if self.look.quay_across:
            place = {"y": hour, "x": 0, "xref": "paper", "xanchor": "left", "yanchor": "bottom" if before else "top"}
        else:
            place = {"x": hour, "y": 1, "yref": "paper", "yanchor": "bottom", "xanchor": "right" if before else "left"}
        font = {"size": FONT_PX, "color": self.palette.ink}
        self._notes.append({"text": text, "showarrow": False, "font": font, "bgcolor": self.palette.paper} | place)

    def figure(self) -> go.Figure:
        palette = self.palette
        self.boxes(
            [box for box, _, _ in self._labels],
            marker={"color": CLEAR, "line": {"width": 0}},
            text=[text for _, text, _ in self._labels],
            textfont={"color": [colour for _, _, colour in self._labels], "size": FONT_PX},
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            zorder=1,
        )
        layout = {
            "template": {},
            "height": self.look.height_px,
            "margin": {"t": _TOP, "b": self._bottom, "l": _LEFT, "r": _RIGHT, "autoexpand": False},
            "paper_bgcolor": palette.paper,
            "plot_bgcolor": palette.water,
            "font": {"family": "Source Sans, Segoe UI, Helvetica, sans-serif", "size": FONT_PX, "color": palette.quiet},
            "barmode": "overlay",
            "uniformtext": {"mode": "hide", "minsize": FONT_PX - 1},
            "dragmode": "zoom",
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": palette.paper, "font": {"color": palette.ink, "size": 13}, "align": "left"},
            "modebar": {"bgcolor": CLEAR, "color": palette.quiet, "activecolor": palette.ink},
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 0, "yref": "container", "yanchor": "bottom", "bgcolor": CLEAR}
            | {"itemclick": False, "itemdoubleclick": False, "traceorder": "normal", "maxheight": 60},
            "annotations": self._notes,
        }
        return go.Figure(self._traces, layout | self._axes())

    def _add(self, name: str, **trace: Any) -> None:
        steady = {"hoverinfo": "skip", "unselected": {"marker": {"opacity": 1}}}
        self._traces.append({"name": name, "showlegend": bool(name)} | steady | trace)

    def _axes(self) -> dict[str, Any]:
        terminal, turned = self.scenario.terminal, self.look.quay_across
        common = {"gridcolor": self.palette.grid, "showgrid": True, "zeroline": False, "automargin": False}
        strip, gap = self._strip_px / self._across_px, _GAP / self._across_px
        title = {"font": {"size": FONT_PX}, "standoff": 6}
        time = self._ticks() | {"range": self.span[::-1] if turned else self.span, "tickangle": 0}
        time["anchor"] = "x" if turned else "y2"
        quay: dict[str, Any] = {
            "range": (0, terminal.quay_m),
            "fixedrange": True,
            "tickformat": ",d",
            "ticksuffix": " m ",
        }
        quay["domain"] = (0, 1 - strip - gap) if turned else (strip + gap, 1)
        cranes: dict[str, Any] = {
            "range": (0, (terminal.cranes + terminal.reserve_cranes) * 1.1),
            "fixedrange": True,
            "tickvals": (terminal.cranes,),
            "ticksuffix": " ",
            "domain": (1 - strip, 1) if turned else (0, strip),
            "anchor": self._time,
            "title": title | {"text": "Cranes"},
        }
        if turned:
            quay["side"] = "top"
            cranes |= {"side": "top", "title": None, "ticksuffix": " cranes"}
        axes = {f"{self._time}axis": time, f"{self._quay}axis": quay, f"{self._quay}axis2": cranes}
        return {name: common | axis for name, axis in axes.items()}

    def _ticks(self) -> dict[str, Any]:
        """Ticks at round local times. The axis itself counts elapsed hours, so a clock change cannot bend a stay."""
        least = self.hours_per_px * (34 if self.look.quay_across else 58)
        step = next((h for h in (1, 2, 3, 6, 12, 24, 48, 168, 336) if h >= least), 168 * (int(least) // 168 + 1))
        scenario = self.scenario
        if scenario.start is None:
            return {"dtick": step, "tick0": 0, "ticksuffix": " h ", "tickformat": "d"}
        midnight = moment(scenario, self.span[0]).replace(hour=0, minute=0, second=0, microsecond=0)
        reach = min(int(self.span[1] - self.span[0]) // step + 24, 400)  # a span either side, for panning
        times = [midnight + timedelta(hours=step * n) for n in range(-reach, 2 * reach)]
        return {
            "tickvals": [elapsed(scenario, when) for when in times],
            "ticktext": [f"{t:%H:%M} " if t.hour else f"<b>{t:%a} {t.day}</b> <br>{t:%b} " for t in times],
        }
