"""Finds the cases that differ in one number alone, such as n, k or sigma, and so make a curve."""

import math
import re
from dataclasses import dataclass, field
from typing import Hashable, Iterable, Sequence

from .cases import Case, Heat, HeatKey, number_in

LEAST_POINTS = 3


@dataclass
class Curve:
    label: str
    algorithm: str
    points: list[tuple[float, Case]]
    failures: list[tuple[float, Case]] = field(default_factory=list)


@dataclass
class Chart:
    """The curves of one panel. `heat` is the largest that they touch."""

    heat: Heat
    curves: list[Curve]
    # Rivals that lack the setting which the curves sweep.
    levels: list[Case] = field(default_factory=list)


def gather(
    points: Iterable[tuple[Hashable, str, float, Case]], least: int = LEAST_POINTS
) -> list[Curve]:
    """Once one curve is long enough, a rival that failed before it got so far is drawn too."""
    curves: dict[Hashable, Curve] = {}
    for key, label, value, case in points:
        curve = curves.setdefault(key, Curve(label, case.key.algorithm, []))
        if not case.failure:
            curve.points.append((value, case))
        elif case.failure != "unsupported":
            curve.failures.append((value, case))
    for curve in curves.values():
        curve.points.sort(key=lambda point: point[0])
        curve.failures.sort(key=lambda point: point[0])
    if all(len(dict(curve.points)) < least for curve in curves.values()):
        return []
    return [
        curve for curve in curves.values()
        if curve.points and len(dict(curve.points)) + len(dict(curve.failures)) >= least]


def largest_of(family: list[Heat]) -> Heat:
    """Its key is that of the largest in which something ran, and it has the cases of all."""
    ran = [heat for heat in family if any(not case.failure for case in heat.cases)] or family
    key = max(ran, key=lambda heat: heat.key.n).key
    return Heat(key, [case for heat in family for case in heat.cases])


def scaling_charts(heats: list[Heat]) -> list[Chart]:
    """One for each dataset that ran at several sizes. A generator's heat is named without its n."""
    families: dict[Hashable, list[Heat]] = {}
    for heat in heats:
        key = heat.key._replace(dataset=re.sub(r":n=[^:]*", "", heat.key.dataset))
        families.setdefault((key.dataset, key.params, key.machine), []).append(
            Heat(key, heat.cases))
    charts = [
        Chart(largest_of(family), gather(
            (case.key, case.label, heat.key.n, case) for heat in family for case in heat.cases))
        for family in families.values()]
    return [chart for chart in charts if chart.curves]


def without_param(case: Case, name: str) -> tuple[Hashable, str]:
    """Its key and its label, which it shares with the other cases of a sweep."""
    others = tuple(param for param in case.key.params if param[0] != name)
    return case.key._replace(params=others), case.label_without(f"param.{name}")


def sweep_charts(heats: list[Heat], name: str) -> list[Chart]:
    """One for each heat in which that parameter took several values."""
    charts = []
    for heat in heats:
        curves = gather(
            (*without_param(case, name), value, case) for case in heat.cases
            if (value := number_in(case.key.params, name)) > 0)
        swept = {curve.algorithm for curve in curves}
        rivals = [
            case for case in heat.cases if not case.failure and case.key.algorithm not in swept]
        charts.append(Chart(heat, curves, rivals))
    return [chart for chart in charts if chart.curves]


def swept_names(heats: list[Heat]) -> list[str]:
    names = {name for heat in heats for case in heat.cases for name, _ in case.key.params}
    return [name for name in sorted(names) if sweep_charts(heats, name)]


def thread_charts(heats: list[Heat]) -> list[Chart]:
    """One for each heat in which an algorithm ran with several numbers of threads."""
    charts = [
        Chart(heat, gather((
            (case.key._replace(threads=0), case.label_without("threads"), case.key.threads, case)
            for case in heat.cases), least=2))
        for heat in heats]
    return [chart for chart in charts if chart.curves]


def length_charts(heats: list[Heat]) -> list[Chart]:
    """One for each input that was searched for patterns of several lengths."""
    families: dict[HeatKey, list[Heat]] = {}
    for heat in heats:
        others = tuple(param for param in heat.key.params if param[0] != "length")
        families.setdefault(heat.key._replace(params=others), []).append(heat)
    charts = [
        Chart(Heat(key, [case for heat in family for case in heat.cases]), gather(
            (case.key, case.label, number_in(heat.key.params, "length"), case)
            for heat in family for case in heat.cases))
        for key, family in families.items()]
    return [chart for chart in charts if chart.curves]


def alphabet_charts(heats: list[Heat]) -> list[Chart]:
    """One for each generator that ran with several values of sigma. Its heat is named without."""
    families: dict[HeatKey, list[Heat]] = {}
    for heat in heats:
        name = re.sub(r":sigma=[^:]*", "", heat.key.dataset)
        families.setdefault(heat.key._replace(dataset=name, digest=""), []).append(heat)
    charts = [
        Chart(Heat(key, [case for heat in family for case in heat.cases]), gather(
            (case.key, case.label, heat.sigma, case) for heat in family for case in heat.cases))
        for key, family in families.items()]
    return [chart for chart in charts if chart.curves]


def off_the_curves(heats: list[Heat]) -> list[Heat]:
    """The heats that get a panel of their own. The smaller sizes of a dataset, and the alphabets of
    a generator, do not if all that ran on them is on a curve. Nor does one where nothing ran."""
    drawn = {
        id(case) for chart in scaling_charts(heats) for curve in chart.curves
        for n, case in curve.points if n < chart.heat.key.n}
    drawn |= {
        id(case) for chart in alphabet_charts(heats) for curve in chart.curves
        for _, case in curve.points}
    return [
        heat for heat in heats
        if any(not case.failure and id(case) not in drawn for case in heat.cases)]


def fit_two(
    first: Sequence[float], second: Sequence[float], values: Sequence[float]
) -> tuple[float, float]:
    """The a and b for which a * first + b * second is nearest to `values`, by least squares."""
    def dot(left: Sequence[float], right: Sequence[float]) -> float:
        return math.fsum(x * y for x, y in zip(left, right))

    ff, fs, ss = dot(first, first), dot(first, second), dot(second, second)
    fv, sv = dot(first, values), dot(second, values)
    determinant = ff * ss - fs * fs
    return (fv * ss - sv * fs) / determinant, (sv * ff - fv * fs) / determinant


def slope(sizes: Sequence[float], seconds: Sequence[float]) -> float:
    """On log-log axes, over the larger half of the sizes: fixed costs bend the smaller."""
    count = max(LEAST_POINTS, (len(sizes) + 1) // 2)
    logs = [math.log(size) for size in sizes[-count:]]
    return fit_two(logs, [1] * len(logs), [math.log(time) for time in seconds[-count:]])[0]
