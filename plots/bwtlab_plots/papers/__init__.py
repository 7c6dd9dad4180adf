"""What the papers claim, and how the results of their experiments test each claim."""

from . import in_place, prezza_rosone, searching, succinct_trees, their_times
from .lookup import Tasks
from .verdicts import Claim

EXPERIMENTS = ("papers", "papers-large", "papers-full")


def claims_of(tasks: Tasks) -> list[Claim]:
    return [
        claim for paper in (prezza_rosone, their_times, succinct_trees, in_place, searching)
        for claim in paper.claims(tasks)]


def failures_in(tasks: Tasks) -> list[str]:
    """No verdict rests on them, so they are listed beside."""
    return [
        f"Left out, as {case.failure}: {case.label}, {task} of {workload.key.dataset}, "
        f"n = {workload.key.n:,}" for task, workloads in tasks.items() for workload in workloads
        for case in workload.cases if case.failure not in (None, "unsupported")]
