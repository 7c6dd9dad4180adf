"""The experiments of Prezza and Rosone's section 10."""

from typing import Iterator, Sequence

from ..cases import misses_of, number_in
from ..standings import ratio_in
from ..wording import TIMES
from .estimates import Estimate, doubtful, growth, mean, of_ratio, ratio_apart
from .lookup import Found, Tasks, cases_in, peaks, short_name, times
from .read_sets import FOR_LCP, FOR_MERGING, READ_SETS, SIGMA_WITH_N, on_input, stand_in
from .verdicts import Band, Claim, Finding, around

PAPER = "Prezza and Rosone"
# A difference in memory of less than a process's own size says little of a large input.
LEAST_GROWTH = 8 << 20
SIMULATED_CACHE = 256 << 10


def bytes_a_symbol(cases: list[Found], expected: float) -> list[Finding]:
    """Without the LCP array itself. It is the growth between a dataset's two largest sizes, so
    that the fixed size of the process cancels."""
    families: dict[tuple[str, str], dict[int, Found]] = {}
    for workload, case in cases:
        family = families.setdefault((case.key.algorithm, short_name(workload)), {})
        family[workload.key.n] = workload, case
    findings = []
    for (name, dataset), by_n in families.items():
        if len(by_n) < 2:
            continue
        small, large = sorted(by_n)[-2:]
        params = by_n[large][0].key.params
        found = growth([(n, peaks(by_n[n][1])) for n in (small, large)]).scaled(
            1, -number_in(params, "bytes") * number_in(params, "lcp", 1))
        if expected * (large - small) < LEAST_GROWTH:
            found = doubtful(found.value, "too small to tell")
        findings.append(Finding(name, dataset, found))
    # A dataset that ran at small sizes for another claim does not spoil this one.
    return [one for one in findings if not one.found.doubt] or findings


def memory(tasks: Tasks) -> Iterator[Claim]:
    for key, job, cases, figures in (
        ("lcp", "Building the LCP array takes {} bytes per base of working memory",
         cases_in(tasks, "lcp", FOR_LCP), (0.5, 0.55)),
        ("merge", "Merging takes {} bytes a base beside the LCP array",
         cases_in(tasks, "merge", FOR_MERGING, lcp=1), (0.625, 0.673)),
        ("alone", "Merging without the LCP array takes {} bytes a base",
         cases_in(tasks, "merge", FOR_MERGING, lcp=0), (0.625, 0.673)),
    ):
        for with_n, quoted in zip((False, True), figures):
            own = [one for one in cases if (one[0].sigma == SIGMA_WITH_N) == with_n]
            yield Claim(
                f"memory-{key}" + "-n" * with_n, PAPER, "Section 10",
                job.format(quoted) + (", with N" if with_n else ", without N"), "bytes a base",
                around(quoted, 0.1), bytes_a_symbol(own, quoted), quoted=quoted)


def misses(cases: list[Found]) -> list[Finding]:
    """Part of a short BWT fits in the simulated cache, which lowers the count. The interval reaches
    up to the count without those hits."""
    findings = {}
    for workload, case in cases:
        if not (count := case.misses()):
            continue
        found = Estimate(*count)
        if case.is_simulated:
            share = SIMULATED_CACHE / (misses_of(case.runs[0])["n"] / 2)
            found = found._replace(high=count.high / (1 - share)) if share <= 0.25 else doubtful(
                count.centre, "too small to tell")
        where = short_name(workload) + ", simulated" * case.is_simulated
        findings[case.key.algorithm, where] = Finding(case.key.algorithm, where, found)
    return list(findings.values())


def on_stand_ins(tasks: Tasks, cases: list[Found], numbers: Sequence[int]) -> list[Found]:
    return [one for at in numbers for one in on_input(cases, stand_in(tasks, READ_SETS[at]))]


def rates(found: Found) -> list[float]:
    return [found[0].key.n / seconds / 1e6 for seconds in times(found[1])]


def throughputs(tasks: Tasks, lcp: list[Found], merge: list[Found]) -> Iterator[Claim]:
    for key, statement, cases, number, least, most in (
        ("lcp", "The LCP array comes at 2.92 megabases a second without N", lcp, 0, 2.92, 2.92),
        ("lcp-n", "The LCP array comes at 2.12 megabases a second with N", lcp, 1, 2.12, 2.12),
        ("merge", "Merging runs at 1.48 megabases a second without N", merge, 0, 1.48, 1.48),
        ("merge-n", "Merging runs at 1.03 to 1.32 megabases a second with N", merge, 1, 1.03, 1.32),
    ):
        yield Claim(
            f"throughput-{key}", PAPER, "Section 10", statement, "megabases a second",
            Band(0.75 * least, 1.25 * most), [
                Finding(one[1].key.algorithm, short_name(one[0]), mean(rates(one)))
                for one in on_stand_ins(tasks, cases, [number])], Band(least), most)


def between_datasets(tasks: Tasks, lcp: list[Found], merge: list[Found]) -> Iterator[Claim]:
    yield Claim(
        "slower-with-n", PAPER, "Section 10",
        f"With N the LCP array takes 1.38{TIMES} the time a base", TIMES, around(1.38, 0.15), [
            Finding(with_n[1].key.algorithm, f"{short_name(with_n[0])} to {short_name(plain[0])}",
                    ratio_apart(rates(plain), rates(with_n)))
            for plain in on_stand_ins(tasks, lcp, [0]) for with_n in on_stand_ins(tasks, lcp, [1])
            if plain[1].key.algorithm == with_n[1].key.algorithm], Band(1), 1.38)
    findings = []
    for cases, names in ((lcp, FOR_LCP), (merge, FOR_MERGING)):
        for name in names:
            own = [one for one in on_stand_ins(tasks, cases, range(4))
                   if one[1].key.algorithm == name]
            own.sort(key=lambda one: mean(rates(one)).value)
            if len(own) >= 3:
                findings.append(Finding(
                    name, f"{short_name(own[0][0])} to {short_name(own[-1][0])}",
                    ratio_apart(rates(own[-1]), rates(own[0]))))
    yield Claim(
        "same-on-all-data", PAPER, "Section 10, Tables 2 and 3",
        f"The time a symbol does not depend on the dataset; theirs differ by up to 1.44{TIMES}",
        f"{TIMES}, slowest to fastest", Band(high=1.5), findings)


def time_ratios(rivals: list[Found], cases: list[Found]) -> list[Finding]:
    """On the same input, named after `cases`."""
    return [
        Finding(
            case.key.algorithm, short_name(workload), of_ratio(ratio_in(workload, rival, case))
            if other is workload else ratio_apart(times(rival), times(case)))
        for workload, case in cases for other, rival in on_input(rivals, workload)]


def against_rivals(tasks: Tasks, lcp: list[Found], merge: list[Found]) -> Iterator[Claim]:
    egap = cases_in(tasks, "merge", ["egap"], lcp=1)
    for at, read_set in enumerate(READ_SETS):
        if at == 4 and not stand_in(tasks, read_set):
            continue
        quoted = round(read_set.egap.seconds / read_set.merge.seconds, 2)
        yield Claim(
            f"egap-{at}", PAPER, "Table 2",
            f"Merging {read_set.name} is {quoted}{TIMES} as fast as eGap", TIMES,
            around(quoted, 0.25), time_ratios(egap, on_stand_ins(tasks, merge, [at])),
            Band(1) if quoted > 1 else Band(high=1), quoted)
        quoted = round(read_set.build.seconds / read_set.lcp.seconds, 2)
        yield Claim(
            f"builder-{at}", PAPER, "Table 3", f"The LCP array of {read_set.name} comes "
            f"{quoted}{TIMES} as fast as {read_set.builder} builds its BWT", TIMES,
            around(quoted, 0.25), time_ratios(
                cases_in(tasks, "bwt", [read_set.builder]), on_stand_ins(tasks, lcp, [at])),
            Band(1), quoted)
    yield Claim(
        "egap-disk", PAPER, "Section 10", "eGap takes 7n bytes of disk",
        "bytes a symbol beside its input",
        around(7, 0.25), [
            Finding(
                "egap", short_name(workload),
                Estimate(max(disk), min(disk), max(disk)).scaled(1, -1))
            for workload, case in egap
            if any(disk := [
                (run.get("peak_disk_bytes") or 0) / workload.key.n for run in case.runs])],
        quoted=7)


def claims(tasks: Tasks) -> Iterator[Claim]:
    lcp, merge = cases_in(tasks, "lcp", FOR_LCP), cases_in(tasks, "merge", FOR_MERGING, lcp=1)
    yield from memory(tasks)
    for key, job, cases, most in (
        ("lcp", "The LCP array", lcp, 1.5), ("merge", "Merging", merge, 3)
    ):
        counted = misses(cases)
        uncounted = {case.key.algorithm for _, case in cases} - {one.algorithm for one in counted}
        yield Claim(
            f"misses-{key}", PAPER, "Section 10", f"{job} takes at most {most}n cache misses",
            "misses a symbol", Band(high=most), counted, quoted=most, unmeasured=sorted(uncounted))
    yield from throughputs(tasks, lcp, merge)
    yield from between_datasets(tasks, lcp, merge)
    alone = {
        (one.algorithm, one.where): one for name in FOR_MERGING for one in time_ratios(
            cases_in(tasks, "merge", [name], lcp=1), cases_in(tasks, "merge", [name], lcp=0))}
    yield Claim(
        "alone-is-faster", PAPER, "Section 10",
        f"Merging without the LCP array is about 1.2{TIMES} as fast", TIMES, around(1.2, 0.1),
        list(alone.values()), Band(1), 1.2)
    yield from against_rivals(tasks, lcp, merge)
