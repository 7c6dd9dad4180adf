"""Who was how much faster in a workload."""

from dataclasses import dataclass
from typing import Optional

from .cases import Case, Workload
from .ratios import Ratio, paired_ratio, unpaired_ratio

# With fewer, an interval can be narrow by luck, and stopping then would make it hold too seldom.
LEAST_ROUNDS = 6


@dataclass
class Standing:
    case: Case
    # To the fastest that had as many threads, and whether the two took turns.
    ratio: Optional[Ratio] = None
    is_paired: Optional[bool] = None


def shared_rounds(above: Case, below: Case) -> list[tuple[float, float]]:
    """The times of both in each round that both ran in. One round gives no interval, so it counts
    only where no more can be had."""
    tops, bottoms = (dict(zip(case.rounds(), case.raced_seconds())) for case in (above, below))
    shared = [(time, bottoms[name]) for name, time in tops.items() if name in bottoms]
    return shared if len(shared) >= min(2, len(above.runs), len(below.runs)) else []


def ratio_in(workload: Workload, above: Case, below: Case) -> Ratio:
    """Paired if they share rounds. If not, the interval allows for the largest drift that any case
    of the workload shows."""
    if shared := shared_rounds(above, below):
        return paired_ratio(*zip(*shared))
    spreads = (case.seconds() for case in workload.cases if not case.failure)
    drift = max(own.high / own.low for own in spreads)
    return unpaired_ratio(above.raced_seconds(), below.raced_seconds(), drift)


def ranked(workload: Workload, threads: int) -> list[Case]:
    """Those that finished with that many threads, the fastest first."""
    cases = sorted(
        (case for case in workload.cases if not case.failure and case.key.threads == threads),
        key=lambda case: case.seconds().centre)
    # Two means may be of different rounds, so the paired ratio decides who is first.
    for at in range(1, len(cases)):
        if ratio_in(workload, cases[at], cases[0]).value < 1:
            cases.insert(0, cases.pop(at))
    return cases


def standings(workload: Workload) -> list[Standing]:
    """By threads, then the fastest first. Failures come last."""
    found = []
    for threads in sorted({case.key.threads for case in workload.cases if not case.failure}):
        best, *others = ranked(workload, threads)
        found.append(Standing(best, Ratio(1)))
        found += (
            Standing(case, ratio_in(workload, case, best), bool(shared_rounds(case, best)))
            for case in others)
    return found + [Standing(case) for case in workload.cases if case.failure]


def rounds_wanted(workload: Workload, precision: float) -> int:
    """How many more rounds to run before asking again. It is 0 once the interval of each ratio to
    the fastest ends within that share above it. A case without a rival must have its mean so."""
    wanted = 0
    for case in (case for case in workload.cases if not case.failure):
        best, *others = ranked(workload, case.key.threads)
        alone = [(time, 1.0) for time in case.raced_seconds()]
        pairs = shared_rounds(case, best) if others else alone
        wanted = max(wanted, LEAST_ROUNDS - len(pairs))
        if len(pairs) >= LEAST_ROUNDS:
            value, _, high = paired_ratio(*zip(*pairs))
            if high is None or high > value * (1 + precision):
                # Asking starts a process, which takes longer than a round of short runs.
                wanted = max(wanted, 1, len(pairs) // 10)
    return wanted
