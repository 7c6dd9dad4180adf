"""The README's table: our default against the fastest rival, and inside the smallest one's peak."""

import statistics
from typing import Optional

from .cases import Case, Workload, number_in, workloads_by_task
from .formats import Table
from .results import Results, runs_of
from .standings import differing_user_ratio, ratio_in, shared_rounds
from .wording import TIMES, three_digits

EXPERIMENT = "headlines"
JOBS = {
    ("bwt", "reads"): "BWT of simulated short reads, 202 M bases",
    ("bwt", "chrx"): "BWT of human X, 66 M bases",
    ("bwt", "english"): "BWT of English prose, 40 MB",
    ("bwt", "haplotypes"): "Run-length BWT of 100 simulated genomes, 400 M bases",
    ("bwt", "rrna"): "Run-length BWT of rRNA genes, 333 M bases",
    ("suffix-sort", "english"): "Suffix array of the prose",
    ("lcp", "chrx"): "LCP array from the BWT of human X",
    ("merge", "reads"): "Merging two halves of the short reads, with the LCP array",
    ("bwt-cst", "chrx"): "Compressed suffix tree of human X",
    ("unbwt", "english"): "Inverting the BWT of the prose"}
FROM_DEBIAN = ("bwa", "divsufsort", "rebuild", "sdsl", "sdsl-beller", "sdsl-beller2")
OWN_BUILD = "\N{DAGGER}"
# Of two rivals of nearly one size, the slower would flatter us.
SAME_SIZE = 1.05


def peak(case: Case) -> float:
    """Our own entries stand for the command, which holds the harness too."""
    is_ours = case.runs[0]["origin"] in ("tuned", "faithful")
    return float(statistics.median(
        run["peak_rss_bytes"] + is_ours * run.get("harness_rss_bytes", 0) for run in case.runs))


def mean_seconds(case: Case) -> float:
    return case.seconds().centre


def cap_of(case: Case) -> float:
    return number_in(case.key.params, "memory")


def cases_of(workload: Workload, origin: str, threads: int = 1) -> list[Case]:
    return [
        case for case in workload.cases
        if not case.failure and case.runs[0]["origin"] == origin and case.key.threads == threads]


def smallest_of(rivals: list[Case]) -> Case:
    least = min(map(peak, rivals))
    return min((case for case in rivals if peak(case) <= least * SAME_SIZE), key=mean_seconds)


def cost_of(case: Case) -> str:
    return f"{three_digits(mean_seconds(case))} s, {peak(case) / 2**20:,.0f} MiB"


def rival_cost(case: Case) -> str:
    name = case.key.algorithm
    return f"{name}{OWN_BUILD * (name not in FROM_DEBIAN)}: {cost_of(case)}"


def speedup(workload: Workload, rival: Case, ours: Case) -> str:
    value, _, high = ratio_in(workload, rival, ours)
    reach = f" \N{PLUS-MINUS SIGN}{high / value - 1:.0%}" if high else ""
    rounds = len(shared_rounds(rival, ours)) or "unpaired"
    user = differing_user_ratio(rival, ours)
    return f"{three_digits(value)}{TIMES}{reach} ({rounds})" + (
        f"; {three_digits(user)}{TIMES} in user time" if user else "")


def inside(workload: Workload, rival: Case, ours: list[Case]) -> list[str]:
    """Under the loosest cap, or none, with which we took no more memory than the rival."""
    fitting = [case for case in ours if peak(case) <= peak(rival)]
    if not fitting:
        return [f"Does not fit: {cost_of(min(ours, key=peak))}", ""]
    best = max(fitting, key=lambda case: cap_of(case) or float("inf"))
    return [cost_of(best) if cap_of(best) else "Needs no cap", speedup(workload, rival, best)]


def row_of(workload: Workload) -> Optional[list[str]]:
    task, dataset = workload.key.task, workload.key.dataset
    ours, rivals = cases_of(workload, "tuned"), cases_of(workload, "baseline")
    default = next((case for case in ours if not cap_of(case)), None)
    if not default:
        return None
    # A prefix is not the job that the title names.
    title = "" if default.runs[0].get("prefix") else JOBS.get((task, dataset))
    row = [title or f"{task} of {dataset}, n = {workload.key.n:,}", cost_of(default)]
    if not rivals:
        return [*row, "None ran", "", "", "", ""]
    fastest, smallest = min(rivals, key=mean_seconds), smallest_of(rivals)
    return [
        *row, rival_cost(fastest), speedup(workload, fastest, default),
        "The same" if smallest is fastest else rival_cost(smallest),
        *inside(workload, smallest, ours)]


def headline_table(tasks: dict[str, list[Workload]]) -> Table:
    header = [
        "Job", "bwtlab", "Fastest rival", "Speed-up (rounds)", "Smallest rival",
        "bwtlab in its memory", "Speed-up (rounds)"]
    order = {job: place for place, job in enumerate(JOBS)}
    workloads = sorted(
        sum(tasks.values(), []),
        key=lambda own: order.get((own.key.task, own.key.dataset), len(order)))
    return Table(
        "Our default against the fastest and the smallest rival",
        [header, *filter(None, map(row_of, workloads))],
        [f"{OWN_BUILD} Debian lacks this rival, so you build it yourself"], words=len(header))


def tables_for(results: list[Results]) -> list[Table]:
    """Empty unless some are of our experiment."""
    runs = runs_of(results, [EXPERIMENT])
    return [headline_table(workloads_by_task(runs))] if runs else []
