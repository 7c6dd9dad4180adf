"""Reads results.json, brings older files up to date, and joins several files."""

import contextlib
import itertools
import json
import math
from pathlib import Path
from typing import Any, Hashable, Iterator, Sequence

from .cases import Case, Run, keys_of, label_of_entry, name_of, seconds_each
from .tasks import read_tasks

SCHEMA_VERSION = 1

Results = dict[str, Any]


class ResultsError(Exception):
    """Results, or a choice among them, that cannot be used. The message says which."""


def check_run(run: Run) -> None:
    """Raises for a value that a figure could not show."""
    keys_of(run)
    label_of_entry(Case(keys_of(run)[1], [run]), {})
    facts = [run["input"].get(key, 1) for key in ("sigma", "runs", "mean_lcp", "max_lcp")]
    if not all(0 <= own < math.inf for own in [*facts, *run["input"].get("settings", {}).values()]):
        raise ValueError("a property of an input is not a number from 0 up")
    if str(run["status"]) != "ok":
        return
    sizes = [size for size in (run["peak_rss_bytes"], run.get("index_bytes")) if size is not None]
    if not all(0 < size < math.inf for size in sizes):
        raise ValueError("a size is not a positive number")
    case = Case(keys_of(run)[1], [run])
    timeline = run.get("rss_over_time") or {"step_seconds": 0, "bytes": []}
    numbers = [
        *(run.get("phases") or {}).values(), *(case.misses() or []), case.ran_beside_other_work,
        timeline["step_seconds"], *timeline["bytes"]]
    if not all(0 <= number < math.inf for number in numbers):
        raise ValueError("a phase, a count or a sample of memory is not a number from 0 up")
    if not all(value is None or math.isfinite(value) for value in run.get("metrics", {}).values()):
        raise ValueError("a metric is not a number")


def upgrade(runs: list[Run], name: str) -> None:
    """Adds the fields that earlier releases did not write."""
    # Runs are stored in the order in which they ran, so those of a round are neighbours.
    keys = ("task", "dataset", "prefix", "n", "machine", "repetition")
    rounds = itertools.groupby(runs, lambda run: [run.get(key) for key in keys])
    for at, (_, own) in enumerate(rounds):
        for run in own:
            if "repetition" in run:
                run["round"] = str(run.get("round", f"{name} {at}"))
    for run in runs:
        if run["status"] == "unsupported":
            missing = str(run.get("reason", "")).partition(" is not available: ")[2]
            run.setdefault("not_installed", missing)


@contextlib.contextmanager
def malformed_as_error(name: str) -> Iterator[None]:
    try:
        yield
    except KeyError as error:
        raise ResultsError(f"{name}: not a results file: {error} is missing") from error
    except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        raise ResultsError(f"{name}: not a results file: {error}") from error


def results_from(document: dict[str, Any], name: str) -> Results:
    """`document` is the JSON of a results file, and `name` tells it from the others."""
    with malformed_as_error(name):
        runs, tasks = list(document["runs"]), read_tasks(document)
        for run in runs:
            run["task_facts"] = tasks.get(run["task"])
            if run["status"] == "ok" and not 0 < seconds_each(run) < math.inf:
                raise ValueError("a time is not a positive number")
        upgrade(runs, name)
        return {
            "experiment": dict(document.get("experiment", {})), "runs": runs,
            "machines": [dict(machine) for machine in document.get("machines", [])]}


def read_results(place: Path) -> Results:
    path = place / "results.json" if place.is_dir() else place
    try:
        contents = path.read_bytes()
    except OSError as error:
        raise ResultsError(f"{path}: cannot read: {error.strerror}") from error
    if contents.startswith(b"BWTLABIX"):
        raise ResultsError(f"{path}: this is an index, not the results of a bench")
    with malformed_as_error(str(path)):
        document = json.loads(contents)
        if "races" in document:
            raise ResultsError(f"{path}: this is an experiment: `bwtlab bench {path}` runs it")
        if document["schema_version"] > SCHEMA_VERSION:
            raise ResultsError(
                f"{path}: format version {document['schema_version']} is newer than this bwtlab, "
                f"which reads up to {SCHEMA_VERSION}")
        results = results_from(document, str(path))
        for run in results["runs"]:
            check_run(run)
    if not results["runs"]:
        raise ResultsError(f"{path}: it holds no runs")
    return results


def are_alike(machine: dict[str, Any], other: dict[str, Any]) -> bool:
    """The memory that the kernel reports drifts between boots and between identical nodes."""
    memory, other_memory = machine.get("memory_bytes"), other.get("memory_bytes")
    facts = (machine.keys() | other.keys()) - {"id", "memory_bytes"}
    return (
        isinstance(memory, int) and isinstance(other_memory, int)
        and abs(memory - other_memory) <= 0.01 * memory
        and all(machine.get(fact) == other.get(fact) for fact in facts))


def join_like_machines(results: list[Results]) -> None:
    """Gives each machine, and its runs, the id of the first that is like it."""
    known: list[dict[str, Any]] = []
    for own in results:
        ids = {}
        for at, machine in enumerate(own["machines"]):
            first = next((other for other in known if are_alike(other, machine)), machine)
            ids[str(machine.get("id"))] = first.get("id")
            own["machines"][at] = first
            known.append(first)
        for run in own["runs"]:
            run["machine"] = ids.get(str(run["machine"]), run["machine"])


def drop_repeats(results: list[Results]) -> None:
    """A run that two files hold, as a shard and the whole do, is one measurement."""
    def identity(run: Run) -> Hashable:
        return keys_of(run), repr((run.get("repetition"), run.get("wall_seconds")))

    seen: set[Hashable] = set()
    for own in results:
        own["runs"] = [run for run in own["runs"] if identity(run) not in seen]
        seen.update(map(identity, own["runs"]))


def rename_files_of_one_name(runs: list[Run]) -> None:
    """Different files of one name get their `source` after it, as in g.fa:file=3fa9c2. Two sources
    that share an input's digest are one file that was moved, and get one name."""
    inputs: dict[str, dict[str, set[str]]] = {}
    own_files = [(run, str(run["dataset"]), str(run["source"])) for run in runs if "source" in run]
    for run, name, source in own_files:
        inputs.setdefault(name, {}).setdefault(source, set()).add(str(run["input"]["digest"]))
    for run, name, source in own_files:
        same = [other for other, digests in inputs[name].items() if digests & inputs[name][source]]
        if len(same) < len(inputs[name]):
            run["dataset"] = f"{name}:file={same[0]:.6}"


def joined(results: list[Results]) -> list[Results]:
    join_like_machines(results)
    drop_repeats(results)
    rename_files_of_one_name([run for own in results for run in own["runs"]])
    return results


def runs_of(results: list[Results], experiments: Sequence[str]) -> list[Run]:
    return [
        run for own in results if own["experiment"].get("name") in experiments
        for run in own["runs"]]


def baseline_of(results: list[Results]) -> str:
    """That of the first experiment that names one, or else empty."""
    return str(next(filter(None, (own["experiment"].get("baseline") for own in results)), ""))


def mark_folders(results: list[Results], places: list[Path]) -> None:
    """Gives the runs of an entry their `folder`, if two folders hold one case or two builds of it.
    Other folders are parts of one whole."""
    paths = [place.resolve() for place in places]
    names = [path.parent.name if path.name == "results.json" else path.name for path in paths]
    entries: dict[Hashable, list[tuple[str, Run]]] = {}
    for own, name, place in zip(results, names, places):
        for run in own["runs"]:
            entries.setdefault((run["task"], name_of(run)), []).append(
                (name if names.count(name) == 1 else str(place), run))
    for runs in entries.values():
        cases = {(folder, keys_of(run)) for folder, run in runs}
        builds: dict[str, set[Hashable]] = {}
        for folder, (_, key) in cases:
            builds.setdefault(folder, set()).add((key.build[0], key.build[2:]))
        if len({keys for _, keys in cases}) < len(cases) or len(
                {frozenset(own) for own in builds.values()}) > 1:
            for folder, run in runs:
                run["folder"] = folder


def read_all(places: list[Path]) -> list[Results]:
    results = joined([read_results(place) for place in places])
    mark_folders(results, places)
    return results
