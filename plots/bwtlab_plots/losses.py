"""Each workload in which a rival was faster or smaller than we were."""

from typing import Callable, Iterator, NamedTuple

from .cases import Case, Workload, format_setting
from .headlines import cap_of, cases_of, mean_seconds, peak
from .ratios import Ratio
from .standings import ratio_in


class Loss(NamedTuple):
    workload: Workload
    # What sets our case apart from the plain default, or "".
    condition: str
    rival: Case
    # Our cost over the rival's.
    ratio: Ratio


def defaults_in(workload: Workload, threads: int) -> list[Case]:
    """All cases of `automatic`, or where that did not run, of our fastest entry."""
    ours = cases_of(workload, "tuned", threads) or cases_of(workload, "faithful", threads)
    names = [case.key.algorithm for case in sorted(ours, key=mean_seconds)]
    name = "automatic" if "automatic" in names else next(iter(names), "")
    return [case for case in ours if case.key.algorithm == name]


def kind_of(case: Case) -> str:
    return f"by {case.key.algorithm}" if case.runs[0]["origin"] == "faithful" else (
        "under a cap" * bool(cap_of(case)))


def condition_of(case: Case) -> str:
    params = dict(case.key.params)
    return ", ".join(filter(None, [
        kind_of(case), "one query at a time" * (params.get("batched") == 0),
        "without a sidecar" * case.key.has_no_sidecar,
        f"up to {case.key.instruction_set_limit}" * bool(case.key.instruction_set_limit),
        f"on {case.key.threads} threads" * (case.key.threads > 1), *(
            f"{name}={format_setting(name, params[name])}" for name in ("sample", "epsilon")
            if f"param.{name}" in case.label_parts)]))


def in_time(workload: Workload) -> Iterator[Loss]:
    """Each of our cases stands against the fastest rival that had as many threads."""
    for threads in sorted({case.key.threads for case in workload.cases}):
        rivals = cases_of(workload, "baseline", threads)
        for ours in defaults_in(workload, threads) if rivals else []:
            rival = min(rivals, key=mean_seconds)
            if (ratio := ratio_in(workload, ours, rival)).value > 1:
                yield Loss(workload, condition_of(ours), rival, ratio)


def in_memory(workload: Workload) -> Iterator[Loss]:
    """Our smallest case without a cap, and that with one, stand against the smallest rival."""
    rival = min(cases_of(workload, "baseline"), key=peak, default=None)
    for is_capped in (False, True):
        own = (case for case in defaults_in(workload, 1) if bool(cap_of(case)) == is_capped)
        if rival and (ours := min(own, key=peak, default=None)) and peak(ours) > peak(rival):
            yield Loss(workload, kind_of(ours), rival, Ratio(peak(ours) / peak(rival)))


MEASURES: dict[str, Callable[[Workload], Iterator[Loss]]] = {"time": in_time, "memory": in_memory}
