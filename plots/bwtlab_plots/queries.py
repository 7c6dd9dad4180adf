"""Time per query against n, pattern length and sampling; and each of a tree's operations."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .curves import draw_points, finish, height_for, tick_at_points
from .results import Case, Heat, Spread, spread
from .series import Chart
from .style import (
    GREY, add_notes, heat_title, legend_below, look_of, panels, plain, plain_log_ticks)

KIND = "query "
TIME = "nanoseconds per query"


def draw_times(panel: Axes, chart: Chart) -> None:
    for curve in chart.curves:
        times = [case.nanoseconds() for _, case in curve.points]
        draw_points(panel, curve, times, curve.label, "-")


def draw_limit(panel: Axes, limit: Chart) -> None:
    for curve in limit.curves:
        batched = dict(curve.points[0][1].key.params).get("batched", 1)
        times = [case.nanoseconds().median for _, case in curve.points]
        panel.plot(
            [n for n, _ in curve.points], times, color=GREY, linestyle="--" if batched else ":",
            linewidth=1.2, label=f"limit: a {'prefetched' if batched else 'dependent'} random read")


def query_scaling(charts: list[Chart], limits: list[Chart]) -> Figure:
    """`limits` are charts of the task random-read."""
    heats = [chart.heat for chart in charts]
    figure, axes = panels(heats, height_for(charts) + 0.4, "time per query against n")
    for panel, chart in zip(axes, charts):
        draw_times(panel, chart)
        own = (chart.heat.key.dataset, chart.heat.key.machine)
        for limit in limits:
            if (limit.heat.key.dataset, limit.heat.key.machine) == own:
                draw_limit(panel, limit)
        panel.set_title(heat_title(chart.heat, heats, with_n=False))
        plain_log_ticks(panel)
        finish(panel, "n (symbols)", TIME)
    add_notes(figure, heats)
    return figure


def pattern_length(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts]
    figure, axes = panels(heats, height_for(charts), "time against pattern length")
    for panel, chart in zip(axes, charts):
        draw_times(panel, chart)
        plain_log_ticks(panel)
        finish(panel, "symbols in a pattern", TIME)
        tick_at_points(panel, chart)
    add_notes(figure, heats)
    return figure


def sampling(charts: list[Chart]) -> Figure:
    heats = [chart.heat for chart in charts for _ in ("time", "size")]
    figure, axes = panels(heats, height_for(charts), "time and size against sampling", columns=2)
    for time_panel, size_panel, chart in zip(axes[::2], axes[1::2], charts):
        draw_times(time_panel, chart)
        for curve in chart.curves:
            sizes = [size for _, case in curve.points if (size := case.index_bytes_per_symbol())]
            if len(sizes) == len(curve.points):
                draw_points(size_panel, curve, sizes, curve.label, "-")
        plain_log_ticks(time_panel)
        size_panel.set_ylim(bottom=0)
        time_label = f"nanoseconds per {chart.heat.unit}"
        for panel, label in ((time_panel, time_label), (size_panel, "index bytes per symbol")):
            finish(panel, "positions for each one stored", label)
            tick_at_points(panel, chart)
    add_notes(figure, heats)
    return figure


def kinds_of(heat: Heat) -> list[str]:
    """The phases of its several kinds of query, if it has them."""
    return list(dict.fromkeys(
        name for case in heat.cases if not case.failure
        for name in case.runs[0].get("phases") or {} if name.startswith(KIND)))


def milliseconds(case: Case, kind: str) -> Spread:
    return spread(1e3 * run["phases"].get(kind, 0) for run in case.runs)


def operations(heats: list[Heat]) -> Figure:
    height = 1.8 + 0.24 * max(len(kinds_of(heat)) for heat in heats)
    figure, axes = panels(heats, height, "time of each operation")
    for panel, heat in zip(axes, heats):
        kinds = kinds_of(heat)
        for case in (case for case in heat.cases if not case.failure):
            times = [milliseconds(case, kind) for kind in kinds]
            look = look_of(case.key.algorithm)
            panel.errorbar(
                [time.median for time in times], range(len(kinds)),
                xerr=[[t.median - t.low for t in times], [t.high - t.median for t in times]],
                color=look.colour, marker=look.marker, markersize=5, linestyle="", elinewidth=0.8,
                label=plain(case.label))
        panel.set_yticks(range(len(kinds)))
        panel.set_yticklabels([plain(kind.removeprefix(KIND)) for kind in kinds])
        panel.set(xscale="log", xlabel="milliseconds for all queries")
        panel.set_ylim(len(kinds) - 0.5, -0.5)
        panel.grid()
        legend_below(panel, columns=2)
    add_notes(figure, heats)
    return figure
