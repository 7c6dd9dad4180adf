"""Time against n with its fitted slope; time and memory against k, epsilon and sigma."""

import math
from typing import Callable, Sequence

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Spread
from .series import Chart, Curve, fit_two, slope
from .style import add_notes, heat_title, legend_below, look_of, panels, plain, plain_log_ticks

Term = Callable[[float], float]
EPSILON = "\N{GREEK SMALL LETTER EPSILON}"
SIGMA = "\N{GREEK SMALL LETTER SIGMA}"


def draw_points(panel: Axes, curve: Curve, values: list[Spread], label: str, line: str) -> None:
    look = look_of(curve.algorithm)
    kin = sum(drawn.get_color() == look.colour for drawn, *_ in panel.containers)
    panel.errorbar(
        [x for x, _ in curve.points], [value.median for value in values],
        yerr=[[v.median - v.low for v in values], [v.high - v.median for v in values]],
        color=look.colour, marker=look.marker, markersize=5, linestyle=line, linewidth=1,
        elinewidth=0.8, fillstyle="none" if kin else "full", label=plain(label))


def sizes_of(curve: Curve) -> list[Spread]:
    """Empty unless every point has one."""
    sizes = [size for _, case in curve.points if (size := case.bytes_per_symbol())]
    return sizes if len(sizes) == len(curve.points) else []


def finish(panel: Axes, x_label: str, y_label: str) -> None:
    panel.set(xscale="log", xlabel=x_label, ylabel=y_label)
    panel.grid()
    legend_below(panel, columns=1)


def tick_at_points(panel: Axes, chart: Chart) -> None:
    """For a sweep of a few values, which a logarithmic axis would hardly label."""
    values = sorted({x for curve in chart.curves for x, _ in curve.points})
    if len(values) <= 8:
        panel.set_xticks(values)
        panel.set_xticklabels([f"{value:g}" for value in values])
        panel.set_xticks([], minor=True)


def scaling(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts]
    height = 3.2 + 0.18 * max(len(chart.curves) for chart in charts)
    figure, axes = panels(heats, height, "time against n")
    for panel, chart in zip(axes, charts):
        for curve in chart.curves:
            times = [case.seconds() for _, case in curve.points]
            fitted = slope([n for n, _ in curve.points], [time.median for time in times])
            draw_points(panel, curve, times, f"{curve.label}: slope {fitted:.2f}", "-")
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
    a, b = fit_two(
        [first(k) / value.median for k, value in zip(ks, values)],
        [second(k) / value.median for k, value in zip(ks, values)], [1] * len(ks))
    between = [ks[0] * (ks[-1] / ks[0]) ** (step / 60) for step in range(61)]
    panel.plot(
        between, [a * first(k) + b * second(k) for k in between], linestyle="--", linewidth=1,
        color=look_of(curve.algorithm).colour)


def trade_off(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts for _ in ("time", "memory")]
    height = 3.2 + 0.18 * max(len(chart.curves) for chart in charts)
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


def time_and_memory(charts: list[Chart], name: str, meaning: str, *notes: str) -> Figure:
    heats = [chart.heat for chart in charts for _ in ("time", "memory")]
    height = 3.2 + 0.18 * max(len(chart.curves) for chart in charts)
    figure, axes = panels(heats, height, f"time and memory against {name}", columns=2)
    for time_panel, memory_panel, chart in zip(axes[::2], axes[1::2], charts):
        for curve in chart.curves:
            times = [case.nanoseconds() for _, case in curve.points]
            draw_points(time_panel, curve, times, curve.label, "-")
            if sizes := sizes_of(curve):
                draw_points(memory_panel, curve, sizes, curve.label, "-")
        for panel, label in (
            (time_panel, f"nanoseconds per {chart.heat.unit}"),
            (memory_panel, "peak resident bytes per symbol"),
        ):
            plain_log_ticks(panel)
            finish(panel, f"{name} ({meaning})", label)
            tick_at_points(panel, chart)
    add_notes(figure, heats, *notes)
    return figure


def alphabet(charts: list[Chart]) -> Figure:
    return time_and_memory(
        charts, SIGMA, "distinct symbols, with the terminator",
        "A curve ends where its entry takes no larger alphabet.")


def working_space(charts: list[Chart]) -> Figure:
    return time_and_memory(charts, EPSILON, "working bytes per symbol")
