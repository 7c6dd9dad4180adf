"""What Prezza and Rosone's section 10 says of time. Only an input that is far larger than the cache
can test that."""

import itertools
import math
import re
from typing import Iterator

from ..cases import Workload, number_in
from ..standings import ratio_in
from ..wording import TIMES
from .estimates import Estimate, mean, of_ratio, ratio_apart
from .lookup import Found, Tasks, cases_in, metric, peaks, short_name, times
from .read_sets import (
    FOR_LCP, FOR_MERGING, LEAST_TIMED_N, PAPER, READ_SETS, on_input, read_set_of, stand_in,
    standing_for)
from .verdicts import NOT_TESTABLE, Band, Claim, Finding, around

# They gave eGap 1.03 to 1.18 times the peak of their own program.
MATCHED_MEMORY = Band(0.9, 1.3)


def timed(name: str, where: str, workloads: list[Workload], found: Estimate) -> Finding:
    sizes = sorted({workload.key.n for workload in workloads})
    if sizes[0] < LEAST_TIMED_N:
        found = found._replace(doubt=NOT_TESTABLE)
    return Finding(name, where, sizes, found)


def rates(found: Found) -> list[float]:
    return [found[0].key.n / seconds / 1e6 for seconds in times(found[1])]


def are_alike(one: Found, other: Found) -> bool:
    """Whether they differ in nothing but the input's strings."""
    first, second = (
        (workload.key._replace(dataset="", digest=""), case.key) for workload, case in (one, other))
    return first == second


def throughputs(lcp: list[Found], merge: list[Found]) -> Iterator[Claim]:
    """Theirs are of another processor, so they get no verdict."""
    for key, statement, names, cases, number in (
        ("lcp", "The LCP array comes at 2.92 megabases a second without N", FOR_LCP, lcp, 0),
        ("lcp-n", "The LCP array comes at 2.12 megabases a second with N", FOR_LCP, lcp, 1),
        ("merge", "Merging runs at 1.48 megabases a second without N", FOR_MERGING, merge, 0),
        ("merge-n", "Merging runs at 1.03 to 1.32 megabases a second with N", FOR_MERGING, merge, 1)
    ):
        yield Claim(
            f"throughput-{key}", PAPER, "Section 10", statement,
            "megabases a second, on another processor", None, [
                Finding(one[1].key.algorithm, short_name(one[0]), [one[0].key.n], mean(rates(one)))
                for one in standing_for(READ_SETS[number], cases)], judges=names[:1])


def cost_of_n(lcp: list[Found]) -> Claim:
    """The dataset NAME-n has the reads of NAME, with a few bases turned into N."""
    findings = [
        timed(plain[1].key.algorithm, f"{short_name(with_n[0])} to {short_name(plain[0])}",
              [plain[0]], ratio_apart(times(with_n[1]), times(plain[1])))
        for plain, with_n in itertools.permutations(lcp, 2) if are_alike(plain, with_n)
        and re.sub(r"(\+rc)?$", r"-n\1", plain[0].key.dataset, count=1) == with_n[0].key.dataset]
    return Claim(
        "slower-with-n", PAPER, "Section 10",
        f"With N the LCP array takes 1.38{TIMES} the time a base", TIMES, around(1.38, 0.15),
        findings, Band(1), 1.38, FOR_LCP[:1])


def same_on_all_data(lcp: list[Found], merge: list[Found]) -> Claim:
    """Only read sets of about one size are compared."""
    findings = []
    for cases in (lcp, merge):
        groups: dict[tuple[str, str, int], list[Found]] = {}
        for workload, case in (one for one in cases if read_set_of(one[0])):
            key = case.key.algorithm, workload.key.machine, min(workload.key.n, LEAST_TIMED_N)
            groups.setdefault(key, []).append((workload, case))
        for (name, _, _), own in groups.items():
            own.sort(key=lambda one: mean(rates(one)).value)
            if len({workload.key.dataset for workload, _ in own}) >= 3:
                findings.append(timed(
                    name, f"{short_name(own[0][0])} to {short_name(own[-1][0])}",
                    [one[0] for one in own], ratio_apart(rates(own[-1]), rates(own[0]))))
    return Claim(
        "same-on-all-data", PAPER, "Section 10, Tables 2 and 3",
        f"The time a symbol does not depend on the dataset; theirs differ by up to 1.44{TIMES}",
        f"{TIMES}, slowest to fastest", Band(high=1.5), findings, quoted=1.44,
        judges=(FOR_LCP[0], FOR_MERGING[0]))


def egap_follows_the_lcp(tasks: Tasks, egap: list[Found]) -> Claim:
    """On generated reads that differ only in their rate of mutation."""
    means = {
        workload.key.digest: value for workload, case in cases_in(tasks, "lcp", FOR_LCP)
        for value in metric("mean_lcp")(case)
        if workload.key.dataset.startswith("mutated:")}
    findings = []
    for low, high in itertools.permutations(egap, 2):
        least, most = (means.get(one[0].key.digest, 0) for one in (low, high))
        names = {re.sub(r":rate=[^:]*", "", one[0].key.dataset) for one in (low, high)}
        if 0 < 1.5 * least <= most and len(names) == 1 and are_alike(low, high):
            ratio = ratio_apart(times(high[1]), times(low[1]))
            value, below, above = (math.log(own, most / least) for own in ratio[:3])
            findings.append(timed(
                "egap", f"mean LCP {most:.3g} to {least:.3g}", [low[0]],
                Estimate(value, below, above, ratio.doubt)))
    return Claim(
        "egap-lcp", PAPER, "Section 10", "eGap's time follows the mean LCP",
        "as the exponent of the mean LCP", Band(0.5), findings, Band(0.1))


def time_ratios(
    rivals: list[Found], cases: list[Found]
) -> Iterator[tuple[Found, Found, Estimate]]:
    """Each rival's time over that of each case on the same input."""
    for workload, case in cases:
        for other, rival in on_input(rivals, workload):
            yield (other, rival), (workload, case), (
                of_ratio(ratio_in(workload, rival, case)) if other is workload
                else ratio_apart(times(rival), times(case)))


def named(own: Found, ratio: Estimate) -> Finding:
    return timed(own[1].key.algorithm, short_name(own[0]), [own[0]], ratio)


def if_matched(egap: Found, merge: list[Found], ratio: Estimate) -> Estimate:
    given = number_in(egap[1].key.params, "memory")
    for _, case in on_input(merge, egap[0]):
        share = given / max(peaks(case))
        if case.key.algorithm == FOR_MERGING[0] and not (
            MATCHED_MEMORY.low <= share <= MATCHED_MEMORY.high
        ):
            return ratio._replace(doubt="eGap's memory is not matched")
    return ratio


def against_rivals(
    tasks: Tasks, lcp: list[Found], merge: list[Found], egap: list[Found]
) -> Iterator[Claim]:
    for at, read_set in enumerate(READ_SETS):
        if at == 4 and not stand_in(tasks, read_set):
            continue
        quoted = round(read_set.egap.seconds / read_set.merge.seconds, 2)
        yield Claim(
            f"egap-{at}", PAPER, "Table 2",
            f"Merging {read_set.name} is {quoted}{TIMES} as fast as eGap", TIMES,
            around(quoted, 0.25), [
                named(own, if_matched(rival, merge, ratio))
                for rival, own, ratio in time_ratios(egap, standing_for(read_set, merge))],
            Band(1) if quoted > 1 else Band(high=1), quoted, FOR_MERGING[:1])
        quoted = round(read_set.build.seconds / read_set.lcp.seconds, 2)
        builder = cases_in(tasks, "bwt", [read_set.builder])
        yield Claim(
            f"builder-{at}", PAPER, "Table 3", f"The LCP array of {read_set.name} comes "
            f"{quoted}{TIMES} as fast as {read_set.builder} builds its BWT", TIMES,
            around(quoted, 0.25), [
                named(own, ratio)
                for _, own, ratio in time_ratios(builder, standing_for(read_set, lcp))],
            Band(1), quoted, FOR_LCP[:1])


def claims(tasks: Tasks) -> Iterator[Claim]:
    lcp, merge = cases_in(tasks, "lcp", FOR_LCP), cases_in(tasks, "merge", FOR_MERGING, lcp=1)
    egap = cases_in(tasks, "merge", ["egap"], lcp=1)
    yield from throughputs(lcp, merge)
    yield cost_of_n(lcp)
    yield same_on_all_data(lcp, merge)
    yield Claim(
        "alone-is-faster", PAPER, "Section 10",
        f"Merging without the LCP array is about 1.2{TIMES} as fast", TIMES, around(1.2, 0.1), [
            named(own, ratio) for rival, own, ratio
            in time_ratios(merge, cases_in(tasks, "merge", FOR_MERGING, lcp=0))
            if rival[1].key.algorithm == own[1].key.algorithm], Band(1), 1.2, FOR_MERGING[:1])
    yield egap_follows_the_lcp(tasks, egap)
    yield from against_rivals(tasks, lcp, merge, egap)
