"""Who was how much faster in a workload."""

from typing import Callable, Iterator, Optional, Sequence

from .cases import Case, Workload
from .ratios import Ratio, paired_ratio, unpaired_ratio

# Fewer can all fall into one quiet spell of the machine, and give too narrow an interval.
LEAST_ROUNDS = 10
USER_RATIO_TOLERANCE = 1.1


def shared_rounds(
    above: Case, below: Case, times: Callable[[Case], list[float]] = Case.raced_seconds
) -> list[tuple[float, float]]:
    """The times of both in each round that both ran in. One round gives no interval, so it counts
    only where no more can be had."""
    tops, bottoms = (dict(zip(case.rounds(), times(case))) for case in (above, below))
    shared = [(time, bottoms[name]) for name, time in tops.items() if name in bottoms]
    return shared if len(shared) >= min(2, len(above.runs), len(below.runs)) else []


def ratio_in(workload: Workload, above: Case, below: Case) -> Ratio:
    """Paired if they share rounds. If not, the interval allows for the largest drift that any case
    of the workload shows."""
    if shared := shared_rounds(above, below):
        return paired_ratio(*zip(*shared))
    times = (case.raced_seconds() for case in workload.cases if not case.failure)
    drift = max(max(own) / min(own) for own in times)
    return unpaired_ratio(above.raced_seconds(), below.raced_seconds(), drift)


def differing_user_ratio(above: Case, below: Case) -> Optional[float]:
    """Their ratio in user time, if the clock's differs from it by over 10%. Fresh memory is slow to
    touch on some machines, which costs the entry that takes more."""
    pairs = shared_rounds(above, below, Case.user_seconds)
    if not pairs:
        return None
    user, clock = (paired_ratio(*zip(*own)).value for own in (pairs, shared_rounds(above, below)))
    return user if max(user / clock, clock / user) > USER_RATIO_TOLERANCE else None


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


def standings(workload: Workload) -> list[Case]:
    """Gives the cases their ratios. They come by threads, then the fastest first, failures last."""
    found = []
    for threads in sorted({case.key.threads for case in workload.cases if not case.failure}):
        best, *others = ranked(workload, threads)
        best.ratio = Ratio(1)
        for case in others:
            case.ratio = ratio_in(workload, case, best)
            case.is_paired = bool(shared_rounds(case, best))
            case.user_ratio = differing_user_ratio(case, best)
        found += [best, *others]
    return found + [case for case in workload.cases if case.failure]


def comparisons(workload: Workload, baseline: str = "") -> Iterator[tuple[Case, Case]]:
    """Each case against the fastest and the baseline, and each rival against our default. A case
    without a rival stands against itself."""
    finished = [case for case in workload.cases if not case.failure]
    yield from (
        (base, case) for base in finished if base.name == baseline for case in finished
        if case is not base and case.key.threads >= base.key.threads)
    for threads in {case.key.threads for case in workload.cases if not case.failure}:
        best, *others = ranked(workload, threads)
        yield from ((case, best) for case in others or [best])
        yield from (
            (rival, ours) for rival in others if rival.runs[0].get("origin") == "baseline"
            for ours in others if ours.key.algorithm == "automatic")


def rounds_wanted(above: Case, below: Case, precision: float) -> int:
    """How many more rounds of both to run before asking again. It is 0 once the interval of their
    ratio ends within that share above it."""
    precision = max(precision, above.enough_precision, below.enough_precision)
    alone = [(time, 1.0) for time in above.raced_seconds()]
    pairs = alone if above is below else shared_rounds(above, below)
    if len(pairs) < LEAST_ROUNDS:
        return LEAST_ROUNDS - len(pairs)
    value, _, high = paired_ratio(*zip(*pairs))
    # Asking starts a process, which takes longer than a round of short runs.
    return 0 if high and high <= value * (1 + precision) else max(1, len(pairs) // 10)


def runs_wanted(
    workload: Workload, affordable: Sequence[int], precision: float, baseline: str = ""
) -> list[int]:
    """In how many of the next rounds each case is to run. `affordable` has the most for each."""
    places = {id(case): at for at, case in enumerate(workload.cases)}
    wanted = [0] * len(places)
    for pair in comparisons(workload, baseline):
        both = [places[id(case)] for case in pair]
        rounds = min(rounds_wanted(*pair, precision), *(affordable[at] for at in both))
        for at in both:
            wanted[at] = max(wanted[at], rounds)
    return wanted
