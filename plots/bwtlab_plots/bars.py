"""One bar for each case: throughput, and memory."""

from typing import Callable, Optional

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Case, Heat, Spread
from .style import GREY, add_notes, look_of, panels, plain, three_digits

Measure = Callable[[Case], Optional[Spread]]


def draw_bars(panel: Axes, heat: Heat, measure: Measure) -> None:
    widest = 0.0
    for row, case in enumerate(heat.cases):
        value = None if case.failure else measure(case)
        beside = {"xytext": (4, 0), "textcoords": "offset points", "va": "center"}
        if value is None:
            why = (case.failure or "not measured").replace("_", " ")
            panel.annotate(plain(why), (0, row), color=GREY, style="italic", **beside)
            continue
        panel.barh(
            row, value.median, height=0.68, color=look_of(case.key.algorithm).colour,
            alpha=1 if case.key.threads == 1 else 0.6,
            xerr=[[value.median - value.low], [value.high - value.median]],
            error_kw={"elinewidth": 0.8, "capsize": 2})
        panel.annotate(three_digits(value.median), (value.high, row), **beside)
        widest = max(widest, value.high)
    panel.set_yticks(range(len(heat.cases)))
    panel.set_yticklabels([plain(case.label) for case in heat.cases])
    panel.tick_params(axis="y", length=0)
    panel.set_ylim(len(heat.cases) - 0.5, -0.5)
    panel.set_xlim(0, 1.2 * widest or 1)
    panel.grid(axis="x")


def bar_figure(heats: list[Heat], title: str, axis: str, measure: Measure) -> Figure:
    figure, axes = panels(heats, 1 + 0.27 * max(len(heat.cases) for heat in heats), title)
    for panel, heat in zip(axes, heats):
        draw_bars(panel, heat, measure)
        panel.set_xlabel(axis)
    add_notes(figure, heats)
    return figure


def throughput(heats: list[Heat]) -> Figure:
    items = "queries" if heats[0].unit == "query" else "symbols"
    return bar_figure(
        heats, "throughput (more is better)", f"million {items} per second",
        Case.millions_per_second)


def memory(heats: list[Heat]) -> Figure:
    return bar_figure(
        heats, "memory (less is better)", "peak resident bytes per symbol", Case.bytes_per_symbol)
