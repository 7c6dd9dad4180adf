"""The bounds of Crochemore et al., and of Louza and Telles. They give no figures, so the limits of
these tests are ours."""

import math
from typing import Iterator

from ..cases import Case, number_in
from ..curves import EPSILON, SIGMA
from ..series import alphabet_charts, scaling_charts
from .estimates import growth
from .lookup import (
    Tasks, along, fitted, log_sigma, metric, operations, share_of_epsilon_n, sweeps_of,
    working_bits)
from .verdicts import Claim, bound

CROCHEMORE = "Crochemore, Grossi, K\u00e4rkk\u00e4inen and Landau"
LOUZA = "Louza and Telles"
BOTH_WAYS = ("bwt", "unbwt")
BATCHED = ("crochemore-comparisons", "crochemore-batched")
SQUARED = "\N{SUPERSCRIPT TWO}"
OF_N = "as the exponent of n in the operations"
OF_LOG_SIGMA = f"as the exponent of log {SIGMA} in the operations"
# The metric counts whole pages, and some of them are code.
HELD_ERROR = 8 << 10


def quadratic(tasks: Tasks) -> Iterator[Claim]:
    for paper, place, name, what, own, output in (
        (CROCHEMORE, "Theorem 1, Corollary 3", "crochemore", "The BWT and its inverse",
         BOTH_WAYS, 1),
        (LOUZA, "The main result", "louza-telles", "The BWT and the LCP array", ["bwt-lcp"], 5),
    ):
        curves = along(scaling_charts, tasks, own, name)
        yield bound(
            f"{name}-time", paper, place, f"{what} take O(n{SQUARED}) time", OF_N, 2.1,
            fitted(curves, operations))
        yield bound(
            f"{name}-space", paper, place, f"{what} take constant space",
            "bytes a symbol beyond the output", 0.25, fitted(
                curves, metric("held_bytes"),
                lambda samples: growth(samples, HELD_ERROR).scaled(1, -output)))
    yield bound(
        "corollary-1", CROCHEMORE, "Corollary 1",
        f"By comparisons alone the inverse takes O(n^(2 + {EPSILON})) time; "
        f"ours has {EPSILON} = 1/3", OF_N, 2 + 1 / 3,
        fitted(along(scaling_charts, tasks, ["unbwt"], "crochemore-deterministic"), operations))
    yield bound(
        "packed", CROCHEMORE, "Section 5",
        f"Packed symbols take O(n{SQUARED} log {SIGMA} / log n) time", OF_LOG_SIGMA, 1.1, fitted(
            along(alphabet_charts, tasks, ["bwt"], "crochemore-packed"), operations, of=log_sigma))


def over_log_k(case: Case) -> list[float]:
    return [count / math.log(number_in(case.key.params, "k") + 1) for count in operations(case)]


def theorem_3(tasks: Tasks) -> Iterator[Claim]:
    by_k = along(sweeps_of("k"), tasks, BOTH_WAYS, *BATCHED)
    by_sigma = along(alphabet_charts, tasks, BOTH_WAYS, "crochemore-comparisons")
    # With larger batches the term n log k leads, and only a constant says from where.
    small = [(own, curve) for own, curve in by_k if 100 * curve.points[-1][0] <= own.key.n]
    yield bound(
        "theorem-3-time", CROCHEMORE, "Theorem 3",
        f"Batches of k take O((n{SQUARED}/k + n) log k) time",
        "as the exponent of k in operations / log k, for k up to n / 100", -0.8,
        fitted(small, over_log_k))
    yield bound(
        "theorem-3-sigma", CROCHEMORE, "Theorem 3",
        f"That time grows with the alphabet only as a binary search among {SIGMA} symbols does",
        OF_LOG_SIGMA, 1.1, fitted(by_sigma, operations, of=log_sigma))
    for key, name, curves in (("k", "k", by_k), ("sigma", SIGMA, by_sigma)):
        yield bound(
            f"theorem-3-space-{key}", CROCHEMORE, "Theorem 3",
            f"Batches of k take O(k {SIGMA}_k) words",
            f"as the exponent of {name} in the working bits", 1.1, fitted(curves, working_bits))


def corollary_4(tasks: Tasks) -> Iterator[Claim]:
    curves = [
        one for one in along(scaling_charts, tasks, BOTH_WAYS, "crochemore-batched")
        if number_in(one[1].points[0][1].key.params, "epsilon") > 0]
    yield bound(
        "corollary-4-time", CROCHEMORE, "Corollary 4",
        f"With (1 + {EPSILON})n cells the time is O(n log n)", OF_N, 1.15,
        fitted(curves, operations))
    yield bound(
        "corollary-4-space", CROCHEMORE, "Corollary 4",
        f"That takes {EPSILON}n cells beside the text", f"working bytes for each of {EPSILON}n",
        1.1, share_of_epsilon_n(curves))


def claims(tasks: Tasks) -> list[Claim]:
    found = [*quadratic(tasks), *theorem_3(tasks), *corollary_4(tasks)]
    return sorted(found, key=lambda claim: claim.paper == LOUZA)
