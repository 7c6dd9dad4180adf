"""The bounds of Prezza and Rosone's sections 4 to 9."""

import math
from typing import Iterator

from ..curves import EPSILON, SIGMA
from ..ratios import ratio_of
from ..wording import TIMES
from .estimates import Estimate, exponent, growth, of_ratio
from .lookup import Tasks, by_setting, cases_in, peaks, samples_of, short_name, times, took_turns
from .prezza_rosone import PAPER, bytes_a_symbol
from .verdicts import Band, Claim, Finding

# A level of the wavelet matrix, with its counters.
LEVEL_BITS = 1.125
LEAST_LARGE_SIGMA = 10_000


def queue_bits(tasks: Tasks) -> Claim:
    cases = cases_in(tasks, "lcp", ["beller"])
    levels = {short_name(workload): (workload.sigma - 1).bit_length() for workload, _ in cases}
    return Claim(
        "theorem-2", PAPER, "Theorem 2", "The queue takes 5n bits beside the wavelet tree",
        "bits a symbol", Band(high=5), [
            one._replace(found=one.found.scaled(8, -LEVEL_BITS * levels[one.where]))
            for one in bytes_a_symbol(cases, 1)], quoted=5)


def queue_against_stack(tasks: Tasks) -> Claim:
    findings = [
        Finding("prezza-rosone", f"{task} of {short_name(workload)}",
                of_ratio(ratio_of(peaks(stack), peaks(queue))))
        for task in ("plcp", "topology", "cst", "merge")
        for workload, stack in cases_in(tasks, task, ["prezza-rosone"], container=1)
        for other, queue in cases_in(tasks, task, ["prezza-rosone"], container=2)
        if other is workload and workload.sigma >= LEAST_LARGE_SIGMA]
    return Claim(
        "queue-is-smaller", PAPER, "Section 4",
        "On a large alphabet the queue takes less memory than the stack",
        f"{TIMES}, the stack's peak to the queue's", Band(1.1), findings, Band(1))


def lemmas(tasks: Tasks) -> Iterator[Claim]:
    for lemma, task, name in ((6, "plcp", "PLCP"), (7, "topology", "topology")):
        curves = list(by_setting(tasks, task, "epsilon", "prezza-rosone"))
        # The smallest values of epsilon show the time, and the largest input the memory.
        finest = sorted(curves, key=lambda one: one[1].points[0][0])[:1]
        largest = sorted(curves, key=lambda one: one[0].key.n)[-1:]
        yield Claim(
            f"lemma-{lemma}-time", PAPER, f"Lemma {lemma}",
            f"The {name} takes time linear in 1/{EPSILON}", f"as the exponent of 1/{EPSILON}",
            Band(0.8, 1.2), [
                Finding(curve.algorithm, short_name(workload), exponent(
                    [(1 / x, ys) for x, ys in samples_of(curve, times)], took_turns(curve)))
                for workload, curve in finest], Band(0))
        yield Claim(
            f"lemma-{lemma}-space", PAPER, f"Lemma {lemma}",
            f"The {name} takes working space linear in {EPSILON}, which here is {EPSILON}n bytes",
            f"bytes for each of {EPSILON}n", Band(0.5, 1.1), [
                Finding(curve.algorithm, short_name(workload),
                        growth(samples_of(curve, peaks)).scaled(1 / workload.key.n))
                for workload, curve in largest])


def tree_size(tasks: Tasks) -> Claim:
    findings = [
        Finding("prezza-rosone", short_name(workload),
                Estimate(*size).scaled(8 / (math.log2(workload.sigma) + 6)))
        for workload, case in cases_in(tasks, "cst", ["prezza-rosone"])
        if workload.sigma <= 256 and (size := case.index_bytes_per_symbol())]
    return Claim(
        "theorem-5", PAPER, "Theorem 5",
        f"The tree takes n log {SIGMA} + 6n bits, and lower terms",
        f"{TIMES} (log {SIGMA} + 6) bits a symbol", Band(high=1.25), findings)


def claims(tasks: Tasks) -> list[Claim]:
    return [queue_bits(tasks), queue_against_stack(tasks), *lemmas(tasks), tree_size(tasks)]
