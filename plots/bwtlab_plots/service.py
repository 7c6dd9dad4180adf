"""The statistics and text tables that the command asks for. They need no matplotlib.

A request is a JSON object: `call` names one of CALLS, and `arguments` holds its arguments by name.
The reply has the `result`, or an `error` for the user. harness/records/plots.hpp is the caller."""

import json
import sys
from typing import Any, Callable, Optional

from . import headlines
from .cases import Case, Workload, keys_of, shown_name, workloads_by_task
from .comparison import Defaults, compare
from .dataset_table import dataset_table
from .formats import aligned
from .markup import readable
from .results import ResultsError, baseline_of, joined, results_from
from .speedups import set_speedups, speedup_table
from .standings import comparisons, rounds_wanted, runs_wanted
from .summary import summary_of
from .tables import terminal_table

Json = dict[str, Any]


def printed_label(case: Json) -> str:
    given = case["runs"][0].get("label")
    latex = given["latex"] if isinstance(given, dict) else ""
    return shown_name(case["label"]).replace(latex, readable(latex), 1)


def workload_of(cases: list[Json]) -> Workload:
    """Each case has its `label`, its `runs` and its race's `precision`."""
    keys = [keys_of(case["runs"][0]) for case in cases]
    return Workload(keys[0][0], [
        Case(key, case["runs"], {"algorithm": printed_label(case)},
             enough_precision=case["precision"])
        for (_, key), case in zip(keys, cases)])


def tables_of(workloads: list[Json], precision: Optional[float], baseline: str) -> str:
    """Each workload has its `title`, `cases` and `notes`."""
    text = ""
    for given in workloads:
        workload = workload_of(given["cases"])
        set_speedups([workload], [workload], baseline)
        table = terminal_table(workload, given["title"])
        fixed = {printed_label(case) for case in given["cases"] if case["has_fixed_runs"]}
        short = dict.fromkeys(
            above.label for above, below in comparisons(workload, baseline)
            if precision and not fixed & {above.label, below.label}
            and rounds_wanted(above, below, precision))
        if short:
            table.notes.append(
                f"The time budget ended before the precision was reached: {'; '.join(short)}")
        table.notes += given["notes"]
        text += aligned(table) + "\n"
    return text


def next_runs(
    cases: list[Json], affordable: list[int], precision: float, baseline: str
) -> list[int]:
    return runs_wanted(workload_of(cases), affordable, precision, baseline)


def summary(results: Json) -> str:
    [whole] = joined([results_from(results, "results.json")])
    tasks = workloads_by_task(whole["runs"])
    text = ""
    for workloads in tasks.values():
        set_speedups(workloads, workloads, baseline_of([whole]))
        text += "".join(aligned(table) + "\n" for table in speedup_table(workloads, {}))
    return text + "\n".join(map(aligned, [summary_of(tasks, {}), *headlines.tables_for([whole])]))


def comparison(old: Json, new: Json, defaults: Defaults, tolerance: float) -> Json:
    report, regressions = compare(
        results_from(old, "the old results"), results_from(new, "the new results"), defaults,
        tolerance)
    return {"report": report, "regressions": regressions}


CALLS: dict[str, Callable[..., object]] = {
    "runs_wanted": next_runs, "tables": tables_of, "summary": summary, "compare": comparison,
    "datasets": dataset_table}


def serve() -> None:
    request = json.load(sys.stdin.buffer)
    try:
        reply = {"result": CALLS[request["call"]](**request["arguments"])}
    except ResultsError as error:
        reply = {"error": str(error)}
    json.dump(reply, sys.stdout)
