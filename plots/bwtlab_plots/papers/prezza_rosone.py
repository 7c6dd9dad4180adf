"""What Prezza and Rosone's section 10 says of memory, cache misses and disk."""

from typing import Iterator

from ..cases import Params, misses_of, number_in
from .estimates import Estimate, doubtful, growth
from .lookup import Found, Tasks, cases_in, peaks, short_name
from .read_sets import FOR_LCP, FOR_MERGING, LEAST_TIMED_N, PAPER, SIGMA_WITH_N
from .verdicts import NOT_TESTABLE, Band, Claim, Finding, around

# A difference in memory of less than a process's own size says little of a large input.
LEAST_GROWTH = 8 << 20
MOST_AT_THE_START = 10 << 20
SIMULATED_CACHE = 256 << 10


def bytes_a_symbol(cases: list[Found], expected: float) -> list[Finding]:
    """Without the LCP array itself. It is the growth over all sizes of a dataset, so that the fixed
    size of the process cancels. One size is enough if it dwarfs that."""
    families: dict[tuple[str, str, Params], dict[int, list[float]]] = {}
    for workload, case in cases:
        key = case.key.algorithm, short_name(workload), workload.key.params
        families.setdefault(key, {}).setdefault(workload.key.n, []).extend(peaks(case))
    findings = []
    for (name, dataset, params), by_n in families.items():
        sizes = sorted(by_n)
        if len(sizes) == 1:
            if sizes[0] < LEAST_TIMED_N:
                continue
            by_n[0] = [0, MOST_AT_THE_START]
        found = growth(list(by_n.items())).scaled(
            1, -number_in(params, "bytes") * number_in(params, "lcp", 1))
        if expected * (max(by_n) - min(by_n)) < LEAST_GROWTH:
            found = doubtful(found.value, NOT_TESTABLE)
        findings.append(Finding(name, dataset, sizes, found))
    return findings


def memory(tasks: Tasks) -> Iterator[Claim]:
    for key, job, names, cases, figures in (
        ("lcp", "Building the LCP array takes {} bytes per base of working memory", FOR_LCP,
         cases_in(tasks, "lcp", FOR_LCP), (0.5, 0.55)),
        ("merge", "Merging takes {} bytes a base beside the LCP array", FOR_MERGING,
         cases_in(tasks, "merge", FOR_MERGING, lcp=1), (0.625, 0.673)),
        ("alone", "Merging without the LCP array takes {} bytes a base", FOR_MERGING,
         cases_in(tasks, "merge", FOR_MERGING, lcp=0), (0.625, 0.673)),
    ):
        for with_n, quoted in zip((False, True), figures):
            own = [one for one in cases if one[0].sigma == SIGMA_WITH_N - (not with_n)]
            yield Claim(
                f"memory-{key}" + "-n" * with_n, PAPER, "Section 10",
                job.format(quoted) + (", with N" if with_n else ", without N"), "bytes a base",
                around(quoted, 0.1), bytes_a_symbol(own, quoted), quoted=quoted, judges=names[:1])


def misses(cases: list[Found]) -> Iterator[Finding]:
    """Part of a short BWT fits in the simulated cache, which lowers the count. The interval reaches
    up to the count without those hits."""
    for workload, case in cases:
        if workload.sigma > SIGMA_WITH_N or not (count := case.misses()):
            continue
        found, n = Estimate(*count), misses_of(case.runs[0])["n"]
        if case.is_simulated:
            share = SIMULATED_CACHE / (n / 2)
            found = found._replace(high=count.high / (1 - share)) if share <= 0.25 else doubtful(
                count.centre, NOT_TESTABLE)
        where = short_name(workload) + ", simulated" * case.is_simulated
        yield Finding(case.key.algorithm, where, [n], found)


def claims(tasks: Tasks) -> Iterator[Claim]:
    yield from memory(tasks)
    for key, job, names, cases, most in (
        ("lcp", "The LCP array", FOR_LCP, cases_in(tasks, "lcp", FOR_LCP), 1.5),
        ("merge", "Merging", FOR_MERGING, cases_in(tasks, "merge", FOR_MERGING, lcp=1), 3),
    ):
        yield Claim(
            f"misses-{key}", PAPER, "Section 10", f"{job} takes at most {most}n cache misses",
            "misses a symbol", Band(high=most), list(misses(cases)), quoted=most, judges=names[:1])
    yield Claim(
        "egap-disk", PAPER, "Section 10", "eGap takes 7n bytes of disk",
        "bytes a symbol beside its input", around(7, 0.25), [
            Finding("egap", short_name(workload), [workload.key.n],
                    Estimate(max(disk), min(disk), max(disk)).scaled(1, -1))
            for workload, case in cases_in(tasks, "merge", ["egap"], lcp=1)
            if any(disk := [
                (run.get("peak_disk_bytes") or 0) / workload.key.n for run in case.runs])],
        quoted=7)
