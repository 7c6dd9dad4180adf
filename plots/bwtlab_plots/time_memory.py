"""Time against memory: the nearer a case is to the lower left corner, the better."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Heat
from .style import GREY, add_notes, legend_below, look_of, panels, plain, plain_log_ticks


def draw_points(panel: Axes, heat: Heat) -> None:
    sizes: list[float] = []
    times: list[float] = []
    seen: list[str] = []
    for case in heat.cases:
        size = None if case.failure else case.bytes_per_symbol()
        if size is None:
            why = (case.failure or "memory not measured").replace("_", " ")
            panel.errorbar([], [], color=GREY, linestyle="", label=plain(f"{case.label}: {why}"))
            continue
        time = case.nanoseconds()
        look = look_of(case.key.algorithm)
        # Further settings of one algorithm keep its colour and shape, and differ in their fill.
        fills = ("full", "none", "left", "bottom", "right", "top")
        panel.errorbar(
            size.median, time.median, yerr=[[time.median - time.low], [time.high - time.median]],
            color=look.colour, marker=look.marker, markersize=7, linestyle="", elinewidth=0.8,
            fillstyle=fills[seen.count(case.key.algorithm) % len(fills)], label=plain(case.label))
        seen.append(case.key.algorithm)
        sizes.append(size.high)
        times += [time.low, time.high]
    panel.set_xlim(0, 1.15 * max(sizes, default=1))
    panel.set_ylim(min(times, default=1) / 1.7, max(times, default=10) * 1.7)


def time_against_memory(heats: list[Heat]) -> Figure:
    legend_rows = (max(len(heat.cases) for heat in heats) + 1) // 2
    figure, axes = panels(heats, 3.1 + 0.18 * legend_rows, "time against memory")
    for panel, heat in zip(axes, heats):
        draw_points(panel, heat)
        plain_log_ticks(panel)
        panel.set_xlabel("peak resident bytes per symbol")
        panel.set_ylabel(f"nanoseconds per {heat.unit}")
        panel.grid()
        legend_below(panel, columns=2)
    add_notes(figure, heats)
    return figure
