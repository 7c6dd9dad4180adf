"""From a view to its figures."""

from typing import Callable, Iterator, NamedTuple

from . import series
from .canvas import Drawing, Pen
from .cases import Run, workloads_by_task
from .kinds import all_kinds, file_name, own_axes
from .quantities import has_fields
from .results import ResultsError
from .selection import select_workloads
from .spec import View
from .style import looks_of
from .wording import unknown_name


class Planned(NamedTuple):
    name: str
    task: str
    kind: str
    pen: Pen
    draw: Callable[[Pen], Drawing]


def is_of_kind(kind: str, wanted: str) -> bool:
    """`sweep` stands for sweep-batch and the like, and `metric` for every metric."""
    return kind == wanted or wanted in ("sweep", "metric") and kind.startswith(wanted + "-")


def available(runs: list[Run], view: View, strict: bool) -> Iterator[Planned]:
    whole = workloads_by_task(runs)
    tasks = select_workloads(runs, view, strict)
    if not strict and not has_fields(filter(None, [view.x, view.y]), sum(tasks.values(), [])):
        return
    for task, workloads in tasks.items():
        # From all of the task's entries, so that one looks the same whichever are chosen.
        entries = [case.key.algorithm for workload in whole[task] for case in workload.cases]
        chosen = dict.fromkeys(
            case.key.algorithm for workload in workloads for case in workload.cases)
        pen = Pen(view, looks_of(entries, view.colours, view.markers), tuple(chosen))
        # A kind that is asked for by name is drawn even if the curves show all its workloads.
        wants_all = bool(view.n or view.kind and not series.off_the_curves(workloads))
        kinds = own_axes(workloads, view, sum(tasks.values(), [])) if view.y else all_kinds(
            workloads, whole.get(workloads[0].task.limit or "", []), wants_all)
        for kind, draw in kinds:
            yield Planned(file_name(f"{task}-{kind}"), task, kind, pen, draw)


def plan_figures(runs: list[Run], view: View, strict: bool) -> list[Planned]:
    """If `strict`, whatever was asked for and cannot be drawn is an error."""
    planned = list(available(runs, view, strict))
    if view.kind and not view.y:
        for wanted in view.kind:
            if strict and not any(is_of_kind(one.kind, wanted) for one in planned):
                kinds = [one.kind for one in planned]
                raise ResultsError(unknown_name("kind for these runs", wanted, kinds))
        planned = [one for wanted in view.kind for one in planned if is_of_kind(one.kind, wanted)]
    if strict and view.y and not planned:
        raise ResultsError(f"no run has {' and '.join(filter(None, [view.x, view.y]))}")
    if not view.name:
        return planned
    return [
        one._replace(name=view.name if len(planned) == 1 else f"{view.name}-{one.name}")
        for one in planned]
