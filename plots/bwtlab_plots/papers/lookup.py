"""Finds the cases and the curves that a claim is about."""

import math
from typing import Callable, Iterable, Iterator, Sequence

from ..cases import Case, Workload
from ..series import Chart, Curve, alphabet_charts, scaling_charts, sweep_charts
from .estimates import Samples, exponent
from .verdicts import Finding

Tasks = dict[str, list[Workload]]
Found = tuple[Workload, Case]
Measure = Callable[[Case], Sequence[float]]


def cases_in(tasks: Tasks, task: str, names: Iterable[str], **params: float) -> list[Found]:
    """Those that succeeded on one thread, the smallest inputs first."""
    return [
        (workload, case)
        for workload in sorted(tasks.get(task, []), key=lambda workload: workload.key.n)
        for case in workload.cases
        if case.key.algorithm in names and case.key.threads == 1 and not case.failure
        and params.items() <= dict(workload.key.params + case.key.params).items()]


def short_name(workload: Workload) -> str:
    """A generator is named without its size."""
    return ":".join(part for part in workload.key.dataset.split(":") if not part.startswith("n="))


def peaks(case: Case) -> list[float]:
    return [run["peak_rss_bytes"] or math.nan for run in case.runs]


def times(case: Case) -> list[float]:
    return case.raced_seconds()


def samples_of(curve: Curve, measure: Measure) -> Samples:
    return [(x, measure(case)) for x, case in curve.points]


def took_turns(curve: Curve) -> bool:
    return len({tuple(case.rounds()) for _, case in curve.points}) == 1


def curves_in(charts: Iterable[Chart], *names: str) -> Iterator[tuple[Workload, Curve]]:
    for chart in charts:
        for curve in chart.curves:
            if curve.algorithm in names and len(dict(curve.points)) >= 3:
                yield chart.workload, curve


def by_size(tasks: Tasks, task: str, *names: str) -> Iterator[tuple[Workload, Curve]]:
    return curves_in(scaling_charts(tasks.get(task, [])), *names)


def by_setting(tasks: Tasks, task: str, name: str, *names: str) -> Iterator[tuple[Workload, Curve]]:
    return curves_in(sweep_charts(tasks.get(task, []), name), *names)


def exponents_of_n(tasks: Tasks, name: str, *own: str) -> list[Finding]:
    return [
        Finding(
            name, f"{task} of {short_name(workload)}", exponent(samples_of(curve, times), False))
        for task in own for workload, curve in by_size(tasks, task, name)]


def exponents_of_log_sigma(tasks: Tasks, name: str, *own: str) -> list[Finding]:
    """The terminator is not counted, and one symbol has no logarithm to go by."""
    found = [
        (task, workload, curve,
         [(math.log2(x - 1), ys) for x, ys in samples_of(curve, times) if x > 2])
        for task in own
        for workload, curve in curves_in(alphabet_charts(tasks.get(task, [])), name)]
    return [
        Finding(curve.label, f"{task} of {workload.key.dataset}", exponent(samples, False))
        for task, workload, curve, samples in found if len(samples) >= 3]
