"""Prezza and Rosone's Tables 1 to 3 in their shape, with our rows below each of theirs."""

import statistics
from typing import Callable, Iterator, Optional

from ..cases import Workload, number_in
from ..curves import SIGMA
from ..formats import Table
from ..wording import TIMES, three_digits
from .lookup import Found, Tasks, cases_in, peaks, symbols
from .read_sets import FOR_LCP, FOR_MERGING, READ_SETS, Cost, ReadSet, on_input, stand_in

Rows = Iterator[list[str]]
RowsOf = Callable[[Tasks, ReadSet, Optional[Workload]], Rows]
BOTH_STRANDS = "+rc"


def named(workload: Workload) -> str:
    return f"{workload.key.dataset}, {symbols(workload.key.n)}"


def quoted(cost: Cost) -> list[str]:
    return [cost.clock, f"{cost.gibibytes:g} GiB"]


def measured(found: list[Found]) -> list[str]:
    if not found:
        return ["-", "-"]
    case = found[-1][1]
    return [
        f"{three_digits(case.seconds().centre)} s",
        f"{three_digits(statistics.median(peaks(case)) / 2**20)} MiB"]


def lead(rival: list[Found], own: Found) -> str:
    if not rival:
        return "-"
    return f"{rival[-1][1].seconds().centre / own[1].seconds().centre:.2f}{TIMES}"


def datasets(tasks: Tasks, read_set: ReadSet, workload: Optional[Workload]) -> Rows:
    """Our row describes one half of the input, as the paper's does."""
    size, *counts = read_set.facts
    yield [read_set.name, "quoted", f"{size:g} GiB", *(f"{count:,}" for count in counts)]
    if workload:
        facts = workload.cases[0].runs[0]["input"]
        yield [
            workload.key.dataset.removesuffix(BOTH_STRANDS), "ours",
            f"{three_digits((workload.key.n - facts['strings']) / 2**21)} MiB", str(workload.sigma),
            f"{facts['strings'] // 2:,}", f"{facts.get('longest_string', 0):,}",
            f"{number_in(workload.key.params, 'bytes'):g}"]


def merging(tasks: Tasks, read_set: ReadSet, workload: Optional[Workload]) -> Rows:
    yield [
        read_set.name, "quoted", *quoted(read_set.half), *quoted(read_set.egap),
        *quoted(read_set.merge), f"{read_set.egap.seconds / read_set.merge.seconds:.2f}{TIMES}"]
    half = [
        (other, case) for other, case in cases_in(tasks, "bwt", [read_set.builder])
        if workload and (other.key.dataset + BOTH_STRANDS, 2 * other.key.n) == (
            workload.key.dataset, workload.key.n)]
    egap = on_input(cases_in(tasks, "merge", ["egap"], lcp=1), workload)
    for own in on_input(cases_in(tasks, "merge", [*FOR_MERGING, "wavefront"], lcp=1), workload):
        yield [
            named(own[0]), own[1].key.algorithm, *measured(half), *measured(egap),
            *measured([own]), lead(egap, own)]


def inducing(tasks: Tasks, read_set: ReadSet, workload: Optional[Workload]) -> Rows:
    yield [
        read_set.name, "quoted", read_set.builder, *quoted(read_set.build), *quoted(read_set.lcp),
        f"{read_set.build.seconds / read_set.lcp.seconds:.2f}{TIMES}"]
    built = on_input(cases_in(tasks, "bwt", [read_set.builder]), workload)
    for own in on_input(cases_in(tasks, "lcp", [*FOR_LCP, "wavefront"]), workload):
        yield [
            named(own[0]), own[1].key.algorithm, read_set.builder, *measured(built),
            *measured([own]), lead(built, own)]


def their_tables(tasks: Tasks) -> list[Table]:
    """Empty unless an input stands for one of theirs."""
    workloads = [(read_set, stand_in(tasks, read_set)) for read_set in READ_SETS]
    if not any(workload for _, workload in workloads):
        return []

    def table(title: str, header: list[str], rows: RowsOf, *notes: str) -> Table:
        body = (row for one in workloads for row in rows(tasks, *one))
        return Table(title, [["name", "source", *header], *body], list(notes), words=2)

    return [
        table("Table 1: the datasets",
              ["size", SIGMA, "reads", "longest read", "bytes an LCP value"], datasets),
        table("Table 2: merging two BWTs, with the LCP array",
              ["BWT of a half", "RAM", "eGap", "RAM", "merge", "RAM", "eGap / merge"], merging,
              "Quoted times are h:mm:ss. After our dataset comes the n of its union"),
        table("Table 3: the LCP array from the BWT of the union",
              ["builder", "BWT", "RAM", "LCP", "RAM", "BWT / LCP"], inducing,
              "The paper's last row has the same time and memory for the LCP array as its Table 2 "
              "has for merging")]
