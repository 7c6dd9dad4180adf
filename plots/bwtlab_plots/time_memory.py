"""Time against memory: the nearer a case is to the lower left corner, the better."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Heat
from .style import (
    GREY, add_notes, fill_of, legend_below, legend_height, look_of, panels, plain, plain_log_ticks)


def pareto_front(points: list[tuple[float, float]]) -> list[tuple[float, float]]:
    """Of pairs of size and time, those that no other beats in both, smallest first."""
    front: list[tuple[float, float]] = []
    for point in sorted(points):
        if not front or point[1] < front[-1][1]:
            front.append(point)
    return front


def draw_front(panel: Axes, points: list[tuple[float, float]]) -> None:
    if front := pareto_front(points):
        corners = [(front[0][0], panel.get_ylim()[1]), *front, (panel.get_xlim()[1], front[-1][1])]
        panel.plot(
            *zip(*corners), drawstyle="steps-post", color=GREY, linestyle="--", linewidth=0.8,
            zorder=1, scalex=False, scaley=False)


def draw_points(panel: Axes, heat: Heat) -> None:
    sizes: list[float] = []
    times: list[float] = []
    seen: list[str] = []
    points: list[tuple[float, float]] = []
    for case in heat.cases:
        size = None if case.failure else case.bytes_per_symbol()
        if size is None:
            why = (case.failure or "memory not measured").replace("_", " ")
            panel.errorbar([], [], color=GREY, linestyle="", label=plain(f"{case.label}: {why}"))
            continue
        time = case.nanoseconds()
        look = look_of(case.key.algorithm)
        panel.errorbar(
            size.median, time.median, yerr=[[time.median - time.low], [time.high - time.median]],
            color=look.colour, marker=look.marker, markersize=7, linestyle="", elinewidth=0.8,
            fillstyle=fill_of(seen.count(case.key.algorithm)), label=plain(case.label))
        seen.append(case.key.algorithm)
        points.append((size.median, time.median))
        sizes.append(size.high)
        times += [time.low, time.high]
    panel.set_xlim(0, 1.15 * max(sizes, default=1))
    panel.set_ylim(min(times, default=1) / 1.7, max(times, default=10) * 1.7)
    draw_front(panel, points)


def time_against_memory(heats: list[Heat]) -> Figure:
    height = 2.5 + legend_height(max(len(heat.cases) for heat in heats))
    figure, axes = panels(heats, height, "time against memory")
    for panel, heat in zip(axes, heats):
        draw_points(panel, heat)
        plain_log_ticks(panel)
        panel.set_xlabel("peak resident bytes per symbol")
        panel.set_ylabel(f"nanoseconds per {heat.unit}")
        panel.grid()
        legend_below(panel, columns=1)
    add_notes(figure, heats, "Dashed: the Pareto front.")
    return figure
