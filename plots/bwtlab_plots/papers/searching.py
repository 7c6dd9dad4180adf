"""The bounds of Bowe's post and of Buhler's notes. The limits of these tests are ours."""

from dataclasses import replace
from typing import Iterator

from ..curves import SIGMA
from ..series import alphabet_charts, length_charts, scaling_charts
from ..wording import TIMES
from .estimates import Estimate
from .in_place import OF_LOG_SIGMA, OF_N
from .lookup import Tasks, along, cases_in, fitted, log_sigma, metric, operations, short_name
from .verdicts import Band, Claim, Finding, bound

BOWE, BUHLER = "Bowe", "Buhler"
COUNTING = "Counting takes time linear in the pattern's length m"
OF_M = "as the exponent of m in the operations"


def bowe(tasks: Tasks) -> Iterator[Claim]:
    yield bound(
        "sdsl-rrr-length", BOWE, "Backward Search", COUNTING, OF_M, 1.1,
        fitted(along(length_charts, tasks, ["count"], "sdsl-rrr"), operations))
    yield bound(
        "rrr-sigma", BOWE, "Introduction", f"A rank on the wavelet tree takes O(log {SIGMA}) time",
        OF_LOG_SIGMA, 1.1,
        fitted(along(alphabet_charts, tasks, ["count"], "sdsl-rrr"), operations, of=log_sigma))
    yield Claim(
        "rrr-size", BOWE, "Introduction", "RRR vectors compress the wavelet tree",
        f"{TIMES} the size of the index on plain bits", Band(high=0.8), [
            Finding("sdsl-rrr", short_name(workload), [workload.key.n],
                    Estimate(*size).scaled(1 / plain_size.centre))
            for workload, case in cases_in(tasks, "count", ["sdsl-rrr"])
            for other, plain in cases_in(tasks, "count", ["sdsl"])
            if other is workload and (size := case.index_bytes_per_symbol())
            and (plain_size := plain.index_bytes_per_symbol())], Band(high=1))


def buhler(tasks: Tasks) -> Iterator[Claim]:
    yield bound(
        "linear-inversion", BUHLER, "Section 2", "The text comes back in linear time", OF_N, 1.1,
        fitted(along(scaling_charts, tasks, ["unbwt"], "lf-walk"), operations))
    yield bound(
        "full-table-length", BUHLER, "Section 3", COUNTING, OF_M, 1.1,
        fitted(along(length_charts, tasks, ["count"], "full-table"), operations))
    yield bound(
        "table-sigma", BUHLER, "Sections 2 and 3",
        "With the full table a rank takes constant time on any alphabet", OF_LOG_SIGMA, 0.1,
        fitted(along(alphabet_charts, tasks, ["count"], "full-table"), operations, of=log_sigma))
    by_matches = [
        (workload, replace(curve, points=[
            (count, case) for _, case in curve.points for count in metric("matches")(case)[:1]]))
        for workload, curve in along(length_charts, tasks, ["locate"], "full-table")]
    yield bound(
        "locate", BUHLER, "Section 3", "Listing the matches takes time linear in their number",
        "as the exponent of the matches in the operations", 1.1, fitted(by_matches, operations))


def claims(tasks: Tasks) -> list[Claim]:
    return [*bowe(tasks), *buhler(tasks)]
