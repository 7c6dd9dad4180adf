"""The kinds of figure that the results of one task allow."""

import re
from functools import partial
from typing import Callable, Iterator

from . import bars, curves, inside, queries, scatter, series
from .canvas import Drawing, Pen
from .quantities import QUANTITIES, full_name, quantity
from .cases import Case, Heat
from .spec import View

# Each is drawn only if it is chosen.
Kind = tuple[str, Callable[[Pen], Drawing]]
SWEEPS = {
    "k": ("trade-off", curves.trade_off), "epsilon": ("epsilon", curves.working_space),
    "sample": ("sample", queries.sampling)}


def file_name(name: str) -> str:
    return re.sub(r"[^\w-]", "_", name)[:100]


def having(heats: list[Heat], has_data: Callable[[Case], object]) -> list[Heat]:
    """No panel is drawn without a value."""
    return [heat for heat in heats if any(not own.failure and has_data(own) for own in heat.cases)]


def kinds_of_cases(heats: list[Heat]) -> Iterator[Kind]:
    size = QUANTITIES["bytes_per_symbol"].of
    kinds: tuple[tuple[str, Callable[..., Drawing], Callable[[Case], object]], ...] = (
        ("time-memory", scatter.time_against_memory, size), ("throughput", bars.throughput, bool),
        ("memory", bars.memory, size), ("phases", inside.phases, inside.phases_of),
        ("misses", bars.misses, Case.misses),
        ("timeline", inside.memory_over_time, lambda case: inside.timeline_of(case)[0]))
    for kind, draw, has_data in kinds:
        if shown := having(heats, has_data):
            yield kind, partial(draw, heats=shown)


def kinds_of_curves(heats: list[Heat], limits: list[Heat]) -> Iterator[Kind]:
    if charts := series.scaling_charts(heats):
        yield "scaling", partial(curves.scaling, charts=charts) if heats[0].unit != "query" else (
            partial(queries.query_scaling, charts=charts, limits=series.scaling_charts(limits)))
        yield "per-symbol", partial(curves.per_symbol, charts=charts)
    for name in series.swept_names(heats):
        kind, draw = SWEEPS.get(name, (f"sweep-{name}", partial(curves.sweep, name=name)))
        yield kind, partial(draw, charts=series.sweep_charts(heats, name))
    for kind, draw, charts in (
        ("threads", curves.speed_up, series.thread_charts(heats)),
        ("length", queries.pattern_length, series.length_charts(heats)),
        ("alphabet", curves.alphabet, series.alphabet_charts(heats)),
    ):
        if charts:
            yield kind, partial(draw, charts=charts)


def bars_of(heats: list[Heat], name: str) -> Iterator[Callable[[Pen], Drawing]]:
    shown = quantity(name)
    if found := having(heats, shown.of):
        yield lambda pen: bars.bar_figure(pen, found, pen.title_of(shown, found[0]), shown)


def own_axes(heats: list[Heat], view: View, known: list[Heat]) -> Iterator[Kind]:
    """The figure that `x` and `y` ask for. With `y` alone it has bars. `known` have the names."""
    y = full_name(view.y, known)
    if not view.x:
        yield from ((y, draw) for draw in bars_of(series.off_the_curves(heats) or heats, y))
        return
    x = full_name(view.x, known)
    if having(heats, lambda case: quantity(x).of(case) and quantity(y).of(case)):
        yield f"{y}-{x}", partial(scatter.against, heats=heats, x=x, y=y)


def all_kinds(heats: list[Heat], limits: list[Heat], wants_all_heats: bool) -> Iterator[Kind]:
    """`limits` are the heats of the task that is this one's limit."""
    yield from kinds_of_cases(heats if wants_all_heats else series.off_the_curves(heats))
    yield from kinds_of_curves(heats, limits)
    metrics = dict.fromkeys(name for heat in heats for name in heat.metrics)
    kinds = [f"metric-{file_name(name)}" for name in metrics]
    for at, (kind, name) in enumerate(zip(kinds, metrics)):
        for draw in bars_of(heats, f"metric.{name}"):
            yield kind + (f"-{at + 1}" if kinds.count(kind) > 1 else ""), draw
    if with_kinds := [heat for heat in heats if heat.query_kinds]:
        yield "operations", partial(queries.operations, heats=with_kinds)
