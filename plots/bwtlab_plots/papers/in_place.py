"""The bounds of Crochemore et al., and of Louza and Telles. They give no figures, so the limits of
these tests are ours."""

import math
from typing import Iterator

from ..cases import number_in
from ..curves import EPSILON, SIGMA
from .estimates import exponent, growth
from .lookup import (
    Tasks, by_setting, by_size, exponents_of_log_sigma, exponents_of_n, peaks, samples_of,
    short_name, times, took_turns)
from .verdicts import Band, Claim, Finding

CROCHEMORE = "Crochemore, Grossi, K\u00e4rkk\u00e4inen and Landau"
LOUZA = "Louza and Telles"
BOTH_WAYS = ("bwt", "unbwt")
BATCHED = ("crochemore-comparisons", "crochemore-batched")
SQUARED = "\N{SUPERSCRIPT TWO}"
OF_N = "as the exponent of n"
OF_LOG_SIGMA = f"as the exponent of log {SIGMA}"
# The metric counts whole pages, and some of them are code.
HELD_ERROR = 8 << 10


def beyond_the_output(tasks: Tasks, name: str, output: int, *own: str) -> list[Finding]:
    return [
        Finding(name, f"{task} of {short_name(workload)}", growth(samples_of(curve, lambda case: [
            run["metrics"]["held_bytes"] for run in case.runs]), HELD_ERROR).scaled(1, -output))
        for task in own for workload, curve in by_size(tasks, task, name)
        if all(case.metric("held_bytes") for _, case in curve.points)]


def quadratic(tasks: Tasks) -> Iterator[Claim]:
    for paper, place, name, what, own, output in (
        (CROCHEMORE, "Theorem 1, Corollary 3", "crochemore", "The BWT and its inverse",
         BOTH_WAYS, 1),
        (LOUZA, "The main result", "louza-telles", "The BWT and the LCP array", ["bwt-lcp"], 5),
    ):
        yield Claim(
            f"{name}-time", paper, place, f"{what} take quadratic time", OF_N, Band(1.75, 2.25),
            exponents_of_n(tasks, name, *own))
        yield Claim(
            f"{name}-space", paper, place, f"{what} take constant space",
            "bytes a symbol beyond the output", Band(high=0.25),
            beyond_the_output(tasks, name, output, *own))
    yield Claim(
        "corollary-1", CROCHEMORE, "Corollary 1",
        f"By comparisons alone the inverse takes O(n^(2 + {EPSILON})) time; "
        f"ours has {EPSILON} = 1/3",
        OF_N, Band(high=2 + 1 / 3), exponents_of_n(tasks, "crochemore-deterministic", "unbwt"))
    yield Claim(
        "packed", CROCHEMORE, "Section 5",
        f"Packed symbols take O(n{SQUARED} log {SIGMA} / log n) time",
        OF_LOG_SIGMA, Band(0.7, 1.3), exponents_of_log_sigma(tasks, "crochemore-packed", "bwt"),
        Band(0))


def theorem_3(tasks: Tasks) -> Iterator[Claim]:
    sweeps = [
        (f"{task} of {short_name(workload)}", workload, curve) for task in BOTH_WAYS
        for workload, curve in by_setting(tasks, task, "k", *BATCHED)]
    # Small batches show the term with n^2, and large ones the memory.
    small = [one for one in sweeps if 100 * one[2].points[-1][0] <= one[1].key.n]
    large = [one for one in sweeps if one[2].points[-1][0] >= 100_000]
    yield Claim(
        "theorem-3-time", CROCHEMORE, "Theorem 3",
        f"Batches of k take O((n{SQUARED}/k + n) log k) time",
        "as the exponent of k in time / log k", Band(high=-0.8), [
            Finding(curve.algorithm, where, exponent([
                (k, [time / math.log(k + 1) for time in own])
                for k, own in samples_of(curve, times)], took_turns(curve)))
            for where, _, curve in small], Band(high=-0.3))
    yield Claim(
        "theorem-3-sigma", CROCHEMORE, "Theorem 3",
        f"That time grows with the alphabet only as a binary search among {SIGMA} symbols does",
        OF_LOG_SIGMA, Band(high=1.2),
        exponents_of_log_sigma(tasks, "crochemore-comparisons", *BOTH_WAYS))
    yield Claim(
        "theorem-3-space", CROCHEMORE, "Theorem 3", f"Batches of k take O(k {SIGMA}_k) words",
        f"words for each of k {SIGMA}", Band(high=1), [
            Finding(curve.algorithm, where,
                    growth(samples_of(curve, peaks)).scaled(1 / 8 / workload.sigma))
            for where, workload, curve in large])


def corollary_4(tasks: Tasks) -> Iterator[Claim]:
    curves = [
        (f"{task} of {short_name(workload)}, {EPSILON} = {epsilon:g}", curve, epsilon)
        for task in BOTH_WAYS for workload, curve in by_size(tasks, task, "crochemore-batched")
        if (epsilon := number_in(curve.points[0][1].key.params, "epsilon")) > 0]
    yield Claim(
        "corollary-4-time", CROCHEMORE, "Corollary 4",
        f"With (1 + {EPSILON})n cells the time is O(n log n)", OF_N, Band(high=1.25), [
            Finding(curve.algorithm, where, exponent(samples_of(curve, times), False))
            for where, curve, _ in curves], Band(high=1.75))
    yield Claim(
        "corollary-4-space", CROCHEMORE, "Corollary 4",
        f"That takes (1 + {EPSILON})n cells with the text", f"times (1 + {EPSILON})n bytes",
        Band(high=1.1), [
            Finding(curve.algorithm, where,
                    growth(samples_of(curve, peaks)).scaled(1 / (1 + epsilon)))
            for where, curve, epsilon in curves])


def claims(tasks: Tasks) -> list[Claim]:
    found = [*quadratic(tasks), *theorem_3(tasks), *corollary_4(tasks)]
    return sorted(found, key=lambda claim: claim.paper == LOUZA)
