"""The kinds of figure that the results of one task allow."""

import re
from functools import partial
from typing import Callable, Iterator

from . import bars, curves, inside, queries, scatter, series
from .canvas import Drawing, Pen
from .cases import Case, Workload
from .quantities import QUANTITIES, full_name, quantity
from .spec import View

# Each is drawn only if it is chosen.
Kind = tuple[str, Callable[[Pen], Drawing]]
SWEEPS = {
    "k": ("trade-off", curves.trade_off), "epsilon": ("epsilon", curves.working_space),
    "sample": ("sample", queries.sampling)}


def file_name(name: str) -> str:
    return re.sub(r"[^\w-]", "_", name)[:100]


def having(workloads: list[Workload], has_data: Callable[[Case], object]) -> list[Workload]:
    """No panel is drawn without a value."""
    return [workload for workload in workloads if any(
        not own.failure and has_data(own) for own in workload.cases)]


def kinds_of_cases(workloads: list[Workload]) -> Iterator[Kind]:
    size = QUANTITIES["bytes_per_symbol"].of
    kinds: tuple[tuple[str, Callable[..., Drawing], Callable[[Case], object]], ...] = (
        ("time-memory", scatter.time_against_memory, size), ("throughput", bars.throughput, bool),
        ("memory", bars.memory, size), ("phases", inside.phases, inside.phases_of),
        ("misses", bars.misses, Case.misses),
        ("timeline", inside.memory_over_time, lambda case: inside.timeline_of(case)[0]))
    for kind, draw, has_data in kinds:
        if shown := having(workloads, has_data):
            yield kind, partial(draw, workloads=shown)


def kinds_of_curves(workloads: list[Workload], limits: list[Workload]) -> Iterator[Kind]:
    if charts := series.scaling_charts(workloads):
        has_queries = workloads[0].unit == "query"
        yield "scaling", partial(curves.scaling, charts=charts) if not has_queries else (
            partial(queries.query_scaling, charts=charts, limits=series.scaling_charts(limits)))
        yield "per-symbol", partial(curves.per_symbol, charts=charts)
    for name in series.swept_names(workloads):
        kind, draw = SWEEPS.get(name, (f"sweep-{name}", partial(curves.sweep, name=name)))
        yield kind, partial(draw, charts=series.sweep_charts(workloads, name))
    for kind, draw, charts in (
        ("threads", curves.speed_up, series.thread_charts(workloads)),
        ("length", queries.pattern_length, series.length_charts(workloads)),
        ("alphabet", curves.alphabet, series.alphabet_charts(workloads)),
    ):
        if charts:
            yield kind, partial(draw, charts=charts)


def bars_of(workloads: list[Workload], name: str) -> Iterator[Callable[[Pen], Drawing]]:
    shown = quantity(name)
    if found := having(workloads, shown.of):
        yield lambda pen: bars.bar_figure(pen, found, pen.title_of(shown, found[0]), shown)


def own_axes(workloads: list[Workload], view: View, known: list[Workload]) -> Iterator[Kind]:
    """The figure that `x` and `y` ask for. With `y` alone it has bars. Names are from `known`."""
    y = full_name(view.y, known)
    if not view.x:
        yield from ((y, draw) for draw in bars_of(series.off_the_curves(workloads) or workloads, y))
        return
    x = full_name(view.x, known)
    if having(workloads, lambda case: quantity(x).of(case) and quantity(y).of(case)):
        yield f"{y}-{x}", partial(scatter.against, workloads=workloads, x=x, y=y)


def all_kinds(
    workloads: list[Workload], limits: list[Workload], wants_all_workloads: bool
) -> Iterator[Kind]:
    """`limits` are the workloads of the task that is this one's limit."""
    yield from kinds_of_cases(
        workloads if wants_all_workloads else series.off_the_curves(workloads))
    yield from kinds_of_curves(workloads, limits)
    metrics = dict.fromkeys(name for workload in workloads for name in workload.metrics)
    kinds = [f"metric-{file_name(name)}" for name in metrics]
    for at, (kind, name) in enumerate(zip(kinds, metrics)):
        for draw in bars_of(workloads, f"metric.{name}"):
            yield kind + (f"-{at + 1}" if kinds.count(kind) > 1 else ""), draw
    if with_kinds := [workload for workload in workloads if workload.query_kinds]:
        yield "operations", partial(queries.operations, workloads=with_kinds)
