"""The bounds of Bowe's post and of Buhler's notes. The limits of these tests are ours."""

from typing import Iterator

from ..curves import SIGMA
from ..series import length_charts
from ..wording import TIMES
from .estimates import Estimate, exponent
from .in_place import OF_LOG_SIGMA, OF_N
from .lookup import (
    Tasks, cases_in, curves_in, exponents_of_log_sigma, exponents_of_n, samples_of, short_name,
    times)
from .verdicts import Band, Claim, Finding

BOWE, BUHLER = "Bowe", "Buhler"
LINEAR = Band(0.8, 1.2)


def linear_in_the_pattern(tasks: Tasks, paper: str, place: str, name: str) -> Claim:
    return Claim(
        f"{name}-length", paper, place, "Counting takes time linear in the pattern's length m",
        "as the exponent of m", LINEAR, [
            Finding(name, short_name(workload), exponent(samples_of(curve, times), False))
            for workload, curve in curves_in(length_charts(tasks.get("count", [])), name)], Band(0))


def bowe(tasks: Tasks) -> Iterator[Claim]:
    yield linear_in_the_pattern(tasks, BOWE, "Backward Search", "sdsl-rrr")
    yield Claim(
        "rrr-sigma", BOWE, "Introduction", f"A rank on the wavelet tree takes O(log {SIGMA}) time",
        OF_LOG_SIGMA, Band(0.7, 1.3), exponents_of_log_sigma(tasks, "sdsl-rrr", "count"), Band(0))
    yield Claim(
        "rrr-size", BOWE, "Introduction", "RRR vectors compress the wavelet tree",
        f"{TIMES} the size of the index on plain bits", Band(high=0.8), [
            Finding("sdsl-rrr", short_name(workload), Estimate(*size).scaled(1 / plain_size.centre))
            for workload, case in cases_in(tasks, "count", ["sdsl-rrr"])
            for other, plain in cases_in(tasks, "count", ["sdsl"])
            if other is workload and (size := case.index_bytes_per_symbol())
            and (plain_size := plain.index_bytes_per_symbol())], Band(high=1))


def buhler(tasks: Tasks) -> Iterator[Claim]:
    yield Claim(
        "linear-inversion", BUHLER, "Section 2", "The text comes back in linear time", OF_N,
        LINEAR, exponents_of_n(tasks, "lf-walk", "unbwt"))
    yield linear_in_the_pattern(tasks, BUHLER, "Section 3", "full-table")
    yield Claim(
        "table-sigma", BUHLER, "Sections 2 and 3",
        "With the full table a rank takes constant time on any alphabet", OF_LOG_SIGMA,
        Band(-0.3, 0.3), exponents_of_log_sigma(tasks, "full-table", "count"))
    locates = [
        (workload, [(count.centre, times(case)) for _, case in curve.points
                    if (count := case.metric("matches")) and count.centre > 0])
        for workload, curve in curves_in(length_charts(tasks.get("locate", [])), "full-table")]
    yield Claim(
        "locate", BUHLER, "Section 3", "Listing the matches takes time linear in their number",
        "as the exponent of the matches", LINEAR, [
            Finding("full-table", short_name(workload), exponent(samples, False))
            for workload, samples in locates if len(dict(samples)) >= 3], Band(0))


def claims(tasks: Tasks) -> list[Claim]:
    return [*bowe(tasks), *buhler(tasks)]
