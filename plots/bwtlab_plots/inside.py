"""What happens within a run: its phases, and its memory over time."""

from matplotlib.figure import Figure
from matplotlib.patches import Patch

from .bars import label_rows, mark_missing, rows_height
from .results import Case, Heat, Run
from .style import (
    COLOURS, GREY, add_notes, legend_below, legend_height, line_of, look_of, panels, plain)

HATCHES = ("", "////", "....")


def median_run(case: Case) -> Run:
    return sorted(case.runs, key=lambda run: float(run["wall_seconds"]))[(len(case.runs) - 1) // 2]


def phases_of(case: Case) -> dict[str, float]:
    """All kinds of query are one phase here."""
    spent: dict[str, float] = {}
    for name, seconds in ({} if case.failure else median_run(case).get("phases") or {}).items():
        name = "query" if name.startswith("query") else name
        spent[name] = spent.get(name, 0) + seconds
    return spent


def phases(heats: list[Heat]) -> Figure:
    names = list(dict.fromkeys(
        name for heat in heats for case in heat.cases for name in phases_of(case)))
    looks = {
        name: {"facecolor": COLOURS[at % len(COLOURS)], "edgecolor": "white", "linewidth": 0.4,
               "hatch": HATCHES[at // len(COLOURS) % len(HATCHES)]}
        for at, name in enumerate(names)}
    figure, axes = panels(heats, rows_height(heats) + legend_height(len(names) // 2 + 1), "phases")
    for panel, heat in zip(axes, heats):
        for row, case in enumerate(heat.cases):
            if not phases_of(case):
                mark_missing(panel, row, case)
            start = 0.0
            for name, seconds in phases_of(case).items():
                panel.barh(row, seconds, left=start, height=0.68, **looks[name])
                start += seconds
        label_rows(panel, heat)
        panel.set(xlim=(0, None), xlabel="seconds")
        used = [name for name in names if any(name in phases_of(case) for case in heat.cases)]
        legend_below(panel, 2, [Patch(label=plain(name), **looks[name]) for name in used])
    add_notes(figure, heats, summary="The repetition of median time.")
    return figure


def timeline_of(case: Case) -> tuple[list[float], list[float]]:
    """Seconds and MiB. Both are empty if it ended before it was sampled twice."""
    timeline = None if case.failure else median_run(case).get("rss_over_time")
    if not timeline or len(timeline["bytes"]) < 2:
        return [], []
    sizes = [size / 2**20 for size in timeline["bytes"]]
    return [(at + 0.5) * timeline["step_seconds"] for at in range(len(sizes))], sizes


def memory_over_time(heats: list[Heat]) -> Figure:
    height = 2.4 + legend_height(max(len(heat.cases) for heat in heats))
    figure, axes = panels(heats, height, "memory over time")
    for panel, heat in zip(axes, heats):
        for at, case in enumerate(heat.cases):
            seconds, sizes = timeline_of(case)
            look = look_of(case.key.algorithm)
            kin = sum(other.key.algorithm == case.key.algorithm for other in heat.cases[:at])
            if not sizes:
                why = (case.failure or "too short to sample").replace("_", " ")
                panel.plot([], [], color=GREY, linestyle="", label=plain(f"{case.label}: {why}"))
                continue
            panel.plot(
                seconds, sizes, color=look.colour, marker=look.marker, markersize=4,
                markevery=[len(sizes) - 1], linestyle=line_of(kin), linewidth=1.2,
                label=plain(case.label))
        panel.set(xlim=(0, None), ylim=(0, None), xlabel="seconds", ylabel="resident MiB")
        panel.grid()
        legend_below(panel, columns=1)
    add_notes(figure, heats, summary="The repetition of median time, sampled from outside.")
    return figure
