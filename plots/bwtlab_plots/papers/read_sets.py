"""Prezza and Rosone's datasets and the figures of their Tables 1 to 3, and which of ours stands for
each."""

from typing import NamedTuple, Optional

from ..cases import Workload
from .lookup import Found, Tasks, cases_in

PAPER = "Prezza and Rosone"
SIGMA_WITH_N = 6
# From here on a packed BWT is several times the size of the last cache, as theirs are.
LEAST_TIMED_N = 250_000_000
# The authors' program, and our faithful entry.
FOR_LCP = ("bwt2lcp", "belazzougui")
FOR_MERGING = ("merge_bwt", "prezza-rosone")


class Cost(NamedTuple):
    clock: str
    gibibytes: float

    @property
    def seconds(self) -> int:
        hours, minutes, seconds = map(int, self.clock.split(":"))
        return 3600 * hours + 60 * minutes + seconds


class ReadSet(NamedTuple):
    name: str
    # Table 1: GiB, sigma, reads, the longest, and the bytes of an LCP value.
    facts: tuple[float, int, int, int, int]
    # Table 2: building the BWT of the first half, and merging by eGap and by their program.
    half: Cost
    egap: Cost
    merge: Cost
    # Table 3: the program that built the union's BWT, its cost, and that of bwt2lcp.
    builder: str
    build: Cost
    lcp: Cost


READ_SETS = (
    ReadSet(
        "NA12891.8", (8.16, 5, 85_899_345, 100, 1), Cost("1:15:57", 2.84), Cost("10:15:07", 18.09),
        Cost("3:16:40", 26.52), "bcr", Cost("2:43:02", 5.67), Cost("1:40:01", 24.48)),
    ReadSet(
        "shortreads", (8.0, 6, 85_899_345, 100, 1), Cost("1:14:51", 2.84), Cost("11:03:10", 16.24),
        Cost("3:36:21", 26.75), "bcr", Cost("2:47:07", 5.67), Cost("2:14:41", 24.75)),
    ReadSet(
        "pacbio.1000", (8.0, 6, 8_589_934, 1000, 2), Cost("2:08:56", 31.28), Cost("5:03:01", 21.23),
        Cost("4:03:07", 42.75), "egap", Cost("7:07:46", 31.28), Cost("1:54:56", 40.75)),
    ReadSet(
        "pacbio", (8.0, 6, 942_248, 71_561, 4), Cost("2:27:08", 31.25), Cost("2:56:31", 33.40),
        Cost("4:38:27", 74.76), "egap", Cost("6:02:37", 78.125), Cost("2:14:37", 72.76)),
    ReadSet(
        "NA12878.24, NA12891.24", (23.75, 6, 250_000_000, 100, 1), Cost("4:24:27", 7.69),
        Cost("31:12:28", 47.50), Cost("6:41:35", 73.48), "bcr", Cost("8:26:34", 16.63),
        Cost("6:41:35", 73.48)))


def read_set_of(workload: Workload) -> Optional[ReadSet]:
    """By the strings' length, and by whether they have N. A text or a generator stands for none."""
    facts = workload.cases[0].runs[0]["input"]
    strings = facts.get("strings", 1)
    if strings <= 2 or ":n=" in workload.key.dataset:
        return None
    if workload.key.dataset.startswith(("na12878", "na12891-24")):
        return READ_SETS[4]
    length = workload.key.n / strings
    return READ_SETS[
        3 if length > 1500 else 2 if length > 500 else int(workload.sigma == SIGMA_WITH_N)]


def stand_in(tasks: Tasks, read_set: ReadSet) -> Optional[Workload]:
    """Our input for it: the largest that eGap merged too, or else the largest."""
    found = cases_in(tasks, "merge", [*FOR_MERGING, "egap"], lcp=1)
    found += cases_in(tasks, "lcp", FOR_LCP)
    own = standing_for(read_set, found)
    own.sort(key=lambda one: (one[1].key.algorithm == "egap", one[0].key.n))
    return own[-1][0] if own else None


def standing_for(read_set: ReadSet, found: list[Found]) -> list[Found]:
    return [one for one in found if read_set_of(one[0]) is read_set]


def on_input(found: list[Found], workload: Optional[Workload]) -> list[Found]:
    return [one for one in found if workload and (one[0].key.digest, one[0].key.machine) == (
        workload.key.digest, workload.key.machine)]
