"""Time against n with its fitted slope; time and memory against a setting; threads."""

import math
from typing import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .results import Spread, format_number
from .series import LEAST_POINTS, Chart, Curve, fit_two, slope
from .style import (
    GREY, add_notes, fill_of, heat_title, legend_below, legend_height, line_of, look_of, panels,
    plain, plain_log_ticks)

Term = Callable[[float], float]
EPSILON = "\N{GREEK SMALL LETTER EPSILON}"
SIGMA = "\N{GREEK SMALL LETTER SIGMA}"


def draw_points(panel: Axes, curve: Curve, values: list[Spread], label: str, line: str) -> None:
    look = look_of(curve.algorithm)
    kin = sum(drawn.get_color() == look.colour for drawn, *_ in panel.containers)
    if curve.failures:
        at, why = curve.failures[0][0], str(curve.failures[0][1].failure).replace("_", " ")
        label += f" (\N{MULTIPLICATION SIGN} {why} at {format_number(at)})"
        panel.plot(
            [x for x, _ in curve.failures], [1] * len(curve.failures), linestyle="", marker="x",
            color=look.colour, transform=panel.get_xaxis_transform(), clip_on=False)
    panel.errorbar(
        [x for x, _ in curve.points], [value.median for value in values],
        yerr=[[v.median - v.low for v in values], [v.high - v.median for v in values]],
        color=look.colour, marker=look.marker, markersize=5, linestyle=line and line_of(kin),
        linewidth=1, elinewidth=0.8, fillstyle=fill_of(kin), label=plain(label))


def height_for(charts: list[Chart]) -> float:
    return 2.5 + legend_height(max(len(chart.curves) for chart in charts))


def sizes_of(curve: Curve) -> list[Spread]:
    """Empty unless every point has one."""
    sizes = [size for _, case in curve.points if (size := case.bytes_per_symbol())]
    return sizes if len(sizes) == len(curve.points) else []


def finish(panel: Axes, x_label: str, y_label: str) -> None:
    panel.set(xscale="log", xlabel=x_label, ylabel=y_label)
    low, high = panel.get_xlim()
    panel.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 100 * low else (1,)))
    panel.xaxis.set_major_formatter(FuncFormatter(lambda value, _: short(value)))
    panel.xaxis.set_minor_formatter(NullFormatter())
    panel.grid()
    legend_below(panel, columns=1)


def short(value: float) -> str:
    for unit, letter in ((1e9, "G"), (1e6, "M"), (1e3, "K")):
        if value >= unit and value % unit == 0:
            return f"{value / unit:g}{letter}"
    return format_number(value)


def tick_at_points(panel: Axes, chart: Chart) -> None:
    """For a sweep of a few values, which a logarithmic axis would hardly label."""
    values = sorted({x for curve in chart.curves for x, _ in curve.points})
    apart = all(b / a > (values[-1] / values[0]) ** (1 / 8) for a, b in zip(values, values[1:]))
    if apart:
        panel.set_xticks(values)
        panel.set_xticklabels([short(value) for value in values])
        panel.set_xticks([], minor=True)


def scaling(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts]
    height = height_for(charts)
    figure, axes = panels(heats, height, "time against n")
    for panel, chart in zip(axes, charts):
        for curve in chart.curves:
            times = [case.seconds() for _, case in curve.points]
            sizes, label = [n for n, _ in curve.points], curve.label
            if len(set(sizes)) >= LEAST_POINTS:
                label += f": slope {slope(sizes, [time.median for time in times]):.2f}"
            draw_points(panel, curve, times, label, "-")
        panel.set_title(heat_title(chart.heat, heats, with_n=False))
        plain_log_ticks(panel)
        finish(panel, "n (symbols)", "seconds")
    add_notes(figure, heats, "Slopes are fitted to the larger half of the sizes.")
    return figure


def draw_prediction(
    panel: Axes, curve: Curve, values: Sequence[Spread], first: Term, second: Term
) -> None:
    """Fits the two terms by relative error, so that no end of the sweep outweighs the other."""
    ks = [k for k, _ in curve.points]
    if len(set(ks)) < LEAST_POINTS:
        return
    a, b = fit_two(
        [first(k) / value.median for k, value in zip(ks, values)],
        [second(k) / value.median for k, value in zip(ks, values)], [1] * len(ks))
    between = [ks[0] * (ks[-1] / ks[0]) ** (step / 60) for step in range(61)]
    panel.plot(
        between, [a * first(k) + b * second(k) for k in between], linestyle="--", linewidth=1,
        color=look_of(curve.algorithm).colour)


def trade_off(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts for _ in ("time", "memory")]
    height = height_for(charts)
    figure, axes = panels(heats, height, "time and memory against k", columns=2)
    for time_panel, memory_panel, chart in zip(axes[::2], axes[1::2], charts):
        for curve in chart.curves:
            times = [case.seconds() for _, case in curve.points]
            draw_points(time_panel, curve, times, curve.label, "")
            draw_prediction(time_panel, curve, times, lambda k: 1 / k, lambda k: math.log(k + 1))
            if sizes := sizes_of(curve):
                draw_points(memory_panel, curve, sizes, curve.label, "")
                draw_prediction(memory_panel, curve, sizes, lambda k: 1, lambda k: k)
        plain_log_ticks(time_panel)
        memory_panel.set_ylim(bottom=0)
        finish(time_panel, "k (symbols a batch)", "seconds")
        finish(memory_panel, "k (symbols a batch)", "peak resident bytes per symbol")
    add_notes(
        figure, heats,
        "Dashed: the predicted a n\N{SUPERSCRIPT TWO}/k + b n log k seconds and c + d k bytes, "
        "with fitted constants.")
    return figure


def time_and_memory(
    charts: list[Chart], name: str, meaning: str, *notes: str, is_whole_run: bool = False
) -> Figure:
    heats = [chart.heat for chart in charts for _ in ("time", "memory")]
    height = height_for(charts)
    figure, axes = panels(heats, height, f"time and memory against {name}", columns=2)
    for time_panel, memory_panel, chart in zip(axes[::2], axes[1::2], charts):
        for curve in chart.curves:
            times = [
                case.whole_nanoseconds() if is_whole_run else case.nanoseconds()
                for _, case in curve.points]
            draw_points(time_panel, curve, times, curve.label, "-")
            if sizes := sizes_of(curve):
                draw_points(memory_panel, curve, sizes, curve.label, "-")
        for panel, label in (
            (time_panel, f"nanoseconds per {'symbol' if is_whole_run else chart.heat.unit}"),
            (memory_panel, "peak resident bytes per symbol"),
        ):
            panel.set_title(heat_title(chart.heat, heats, with_n=not is_whole_run))
            plain_log_ticks(panel)
            finish(panel, plain(f"{name} ({meaning})" if meaning else name), label)
            tick_at_points(panel, chart)
    add_notes(figure, heats, *notes)
    return figure


def per_symbol(charts: list[Chart]) -> Figure:
    note = "The time is that of the whole run, with building the index."
    return time_and_memory(
        charts, "n", "symbols", *[note] * (charts[0].heat.unit == "query"), is_whole_run=True)


def alphabet(charts: list[Chart]) -> Figure:
    return time_and_memory(
        charts, SIGMA, "distinct symbols, with the terminator",
        "A curve ends where its entry takes no larger alphabet.")


def working_space(charts: list[Chart]) -> Figure:
    return time_and_memory(charts, EPSILON, "working bytes per symbol")


def speed_up(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts]
    figure, axes = panels(heats, height_for(charts), "speed against threads")
    for panel, chart in zip(axes, charts):
        for curve in chart.curves:
            fewest, first = curve.points[0]
            work = fewest * first.nanoseconds().median
            times = [case.nanoseconds() for _, case in curve.points]
            gains = [
                Spread(work / time.median, work / time.high, work / time.low) for time in times]
            draw_points(panel, curve, gains, curve.label, "-")
        most = max(x for curve in chart.curves for x, _ in curve.points)
        panel.plot([1, most], [1, most], color=GREY, linestyle=":", linewidth=1, zorder=1)
        panel.set(xlabel="threads", ylabel="speed-up (times one thread's)", ylim=(0, None))
        panel.locator_params(axis="x", integer=True)
        panel.grid()
        legend_below(panel, columns=1)
    add_notes(
        figure, heats, "Dotted: the ideal. The fewest threads that ran are taken to reach it.")
    return figure
