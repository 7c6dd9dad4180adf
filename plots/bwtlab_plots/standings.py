"""Who was how much faster in a heat."""

from dataclasses import dataclass
from typing import Optional

from .ratios import Ratio, paired_ratio, unpaired_ratio
from .results import Case, Heat, Spread, time_spread


@dataclass
class Standing:
    case: Case
    seconds: Optional[Spread] = None
    # To the fastest that had as many threads, and whether the two took turns.
    ratio: Optional[Ratio] = None
    is_paired: Optional[bool] = None


def seconds_of(case: Case) -> Spread:
    return time_spread(case.raced_seconds())


def shared_rounds(above: Case, below: Case) -> list[tuple[float, float]]:
    """The times of both in each round that both ran in. One round gives no interval, so it counts
    only where no more can be had."""
    tops, bottoms = (dict(zip(case.rounds(), case.raced_seconds())) for case in (above, below))
    shared = [(time, bottoms[name]) for name, time in tops.items() if name in bottoms]
    return shared if len(shared) >= min(2, len(above.runs), len(below.runs)) else []


def ratio_in(heat: Heat, above: Case, below: Case) -> Ratio:
    """Of two that did not take turns, the machine may have changed by as much as any one case of
    the heat shows."""
    if shared := shared_rounds(above, below):
        return paired_ratio(*zip(*shared))
    spreads = (seconds_of(case) for case in heat.cases if not case.failure)
    drift = max(own.high / own.low for own in spreads)
    return unpaired_ratio(above.raced_seconds(), below.raced_seconds(), drift)


def ranked(heat: Heat, threads: int) -> list[Case]:
    """Those that finished with that many threads, the fastest first."""
    cases = sorted(
        (case for case in heat.cases if not case.failure and case.key.threads == threads),
        key=lambda case: seconds_of(case).centre)
    # A mean may owe its place to rounds that a rival missed, so their ratio decides.
    for at in range(1, len(cases)):
        if ratio_in(heat, cases[at], cases[0]).value < 1:
            cases.insert(0, cases.pop(at))
    return cases


def standings(heat: Heat) -> list[Standing]:
    """By threads, then the fastest first. Failures come last."""
    found = []
    for threads in sorted({case.key.threads for case in heat.cases if not case.failure}):
        best, *others = ranked(heat, threads)
        found.append(Standing(best, seconds_of(best), Ratio(1)))
        found += (
            Standing(
                case, seconds_of(case), ratio_in(heat, case, best), bool(shared_rounds(case, best)))
            for case in others)
    return found + [Standing(case) for case in heat.cases if case.failure]
