"""The results as flat rows, one for each case: for the CSV, and for pandas."""

import os
import statistics
from pathlib import Path
from typing import Any, Iterator, Union

from .cases import Workload, all_cases, workloads_by_task
from .quantities import QUANTITIES, grouped_names, quantity
from .results import read_all
from .standings import Standing, standings
from .style import looks_of

Row = dict[str, Any]


def described(workload: Workload, standing: Standing) -> Row:
    case, key = standing.case, workload.key
    times = [] if case.failure else case.raced_seconds()
    ratio = standing.ratio or (None, None, None)
    centres = {
        name: value.centre if (value := shown.of(case)) else None
        for name, shown in QUANTITIES.items()}
    peak = centres["peak_rss_bytes"]
    row = {
        "task": key.task, "dataset": key.dataset, "digest": key.digest, "n": key.n,
        "machine": key.machine, "algorithm": case.key.algorithm,
        "params": " ".join(
            f"{name}={value}" if isinstance(value, str) else f"{name}={value:.15g}"
            for name, value in key.params + case.key.params),
        "threads": case.key.threads, "build": " ".join(case.key.build).strip(),
        "status": case.failure or "ok", "reason": case.reason, "repetitions": len(case.runs),
        "median_seconds": statistics.median(times) if times else None,
        "min_seconds": min(times, default=None), "max_seconds": max(times, default=None),
        "ratio": ratio[0], "ratio_low": ratio[1], "ratio_high": ratio[2],
        "peak_rss_bytes": None if peak is None else round(peak),
        "misses_each": centres["misses_each"],
        "misses_simulated": None if centres["misses_each"] is None else int(case.is_simulated),
        "noisy": int(case.is_noisy),
        "check": "unchecked" if case.key.is_unchecked else case.runs[0].get("check", "full"),
        "drifted": int(case.drifted),
        "peak_threads": max(run.get("peak_threads", 0) for run in case.runs) or None,
        "installed": int(not case.not_installed), "label": case.label,
        "strings": case.runs[0]["input"].get("strings"),
        "sigma": case.runs[0]["input"].get("sigma")}
    return row | {name: value for name, value in centres.items() if name not in row} | {
        "paired": None if standing.is_paired is None else int(standing.is_paired),
        "methods": " ".join(case.methods) or None, "user_ratio": standing.user_ratio,
        "seconds_low": case.seconds().low if len(times) > 1 else None,
        "seconds_high": case.seconds().high if len(times) > 1 else None}


def rows_of(tasks: dict[str, list[Workload]]) -> Iterator[Row]:
    """All have the same keys."""
    names = grouped_names(sum(tasks.values(), []))
    for workloads in tasks.values():
        looks = looks_of(case.key.algorithm for case in all_cases(workloads))
        for workload, standing in ((own, one) for own in workloads for one in standings(own)):
            case = standing.case
            row = described(workload, standing)
            row["colour"], marker = looks[case.key.algorithm]
            row["marker"] = marker if isinstance(marker, str) else "x"
            for name in names:
                if name.startswith("param."):
                    row[name] = case.runs[0]["params"].get(name.removeprefix("param."))
                else:
                    row[name] = value.centre if (value := quantity(name).of(case)) else None
            yield row


def load_rows(*places: Union[str, os.PathLike[str]]) -> list[Row]:
    """The results in these folders or files, with the rows and the columns of tables.csv. What was
    not measured is None. `pandas.DataFrame(load_rows("results"))` makes a frame of them.

    Raises ResultsError, naming the file, for results that cannot be read."""
    results = read_all(map(Path, places))
    return list(rows_of(workloads_by_task(run for own in results for run in own["runs"])))
