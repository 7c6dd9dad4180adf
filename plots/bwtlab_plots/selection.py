"""The runs that a view asks for, in its order."""

import re
from typing import Any, Callable, Hashable, Iterator, Sequence

from .cases import Workload, Run, workloads_by_task, only_installed
from .results import ResultsError
from .spec import LIMITS, View, number
from .wording import unknown_name

Place = Callable[[Run], int]


def names_dataset(name: Hashable, dataset: Hashable) -> bool:
    """A file may be named with more or fewer of its folders, and a generator without some of its
    settings."""
    wanted, own = str(name).split(":"), str(dataset).split(":")
    return str(name).endswith(f"/{dataset}") or str(dataset).endswith(f"/{name}") or (
        wanted[0] == own[0] and set(wanted) <= set(own))


def split_datasets(lists: Sequence[str], runs: list[Run]) -> Iterator[str]:
    """At the commas, but for those in a dataset's name."""
    known = {run["dataset"] for run in runs}
    for rest in lists:
        while rest:
            name = rest
            while "," in name and not any(names_dataset(name, own) for own in known if "," in own):
                name = name.rpartition(",")[0]
            yield from filter(None, [name])
            rest = rest[len(name) + 1:]


def has_setting(run: Run, name: str, values: Sequence[Any]) -> bool:
    """An entry that lacks the parameter stays."""
    own = run["params"].get(name)
    if own is None or isinstance(own, str):
        return own is None or own in map(str, values)
    sizes = name == "memory"
    return any(own == (size_in_bytes(value) if sizes else number(value)) for value in values)


def size_in_bytes(value: Any) -> float:
    size = re.fullmatch(r"([0-9.]+)([KMG])", str(value), re.I)
    return number(size[1]) * 1024.0 ** " KMG".index(size[2].upper()) if size else number(value)


def place_among(
    runs: list[Run], key: str, wanted: Sequence[Hashable], strict: bool
) -> Place:
    """Where a run's value is in the list, or -1. An empty list takes all."""
    def matches(name: Hashable, own: Hashable) -> bool:
        # g.fa and a/g.fa may both be there.
        is_whole = name in present and "/" in f"{name}{own}"
        return name == own or key == "dataset" and not is_whole and names_dataset(name, own)

    present = list(dict.fromkeys(run[key] for run in runs))
    for name in wanted:
        if strict and not any(matches(name, own) for own in present):
            raise ResultsError(unknown_name(key, name, present))
    places = {
        own: next((at for at, name in enumerate(wanted) if matches(name, own)), -bool(wanted))
        for own in present}
    return lambda run: places[run[key]]


def select(runs: list[Run], view: View, strict: bool = True) -> list[Run]:
    """If `strict`, a name that the runs lack is an error, and so is an empty choice."""
    places = [
        place_among(runs, key, wanted, strict) for key, wanted in (
            ("task", view.task), ("dataset", view.datasets), ("n", view.n),
            ("algorithm", view.algorithms), ("threads", view.threads))]
    known = [name for run in runs for name in run["params"]]
    for name in view.params:
        if strict and name not in known:
            raise ResultsError(unknown_name("parameter", name, known))
    chosen = [
        run for run in runs if all(place(run) >= 0 for place in places)
        and all(has_setting(run, name, values) for name, values in view.params.items())
        and run.get("instruction_set_limit", "none") in (view.instruction_set_limit or LIMITS)]
    if strict and not chosen:
        raise ResultsError("no run has all that was asked for")
    return sorted(chosen, key=lambda run: [place(run) for place in places[:3]])


def select_workloads(runs: list[Run], view: View, strict: bool = True) -> dict[str, list[Workload]]:
    tasks = workloads_by_task(select(runs, view, strict), view.labels)
    for workload in (workload for workloads in tasks.values() for workload in workloads):
        workload.cases.sort(key=lambda case: view.place_of(case.key.algorithm, case.key.threads))
    return {task: left for task, workloads in tasks.items() if (left := only_installed(workloads))}
