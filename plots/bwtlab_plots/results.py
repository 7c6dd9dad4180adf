"""Reads results.json, and gathers its runs into cases and the cases into heats."""

import itertools
import json
import math
import statistics
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Hashable, Iterable, NamedTuple, Optional, Union

from .tasks import TaskFacts, facts_of, read_tasks

SCHEMA_VERSION = 1
# For these, 0 means that none was given.
BUDGET_PARAMS = ("epsilon", "k", "memory")
STEADY_SPREAD = 0.2

Run = dict[str, Any]
Setting = Union[float, str]
Params = tuple[tuple[str, Setting], ...]


class ResultsError(Exception):
    """Results, or a choice among them, that cannot be used. The message says which."""


class Spread(NamedTuple):
    centre: float
    low: float
    high: float


def spread(values: Iterable[float]) -> Spread:
    ordered = sorted(values)
    return Spread(statistics.median(ordered), ordered[0], ordered[-1])


def time_spread(values: Iterable[float]) -> Spread:
    """Its centre is the geometric mean, as a ratio of times is of those. So the two never disagree
    on who is faster."""
    ordered = sorted(values)
    mean = statistics.geometric_mean(ordered) if ordered[0] > 0 else 0
    return Spread(min(max(mean, ordered[0]), ordered[-1]), ordered[0], ordered[-1])


def number_in(params: Params, name: str, otherwise: float = 0) -> float:
    value = dict(params).get(name, otherwise)
    return otherwise if isinstance(value, str) else value


class HeatKey(NamedTuple):
    task: str
    dataset: str
    digest: str
    n: int
    params: Params
    machine: str


class CaseKey(NamedTuple):
    algorithm: str
    params: Params
    threads: int
    build: tuple[str, ...]
    instruction_set_limit: str
    is_unchecked: bool
    has_no_sidecar: bool


@dataclass
class Case:
    """The repetitions of one algorithm, with all its settings, on one input."""

    key: CaseKey
    runs: list[Run] = field(default_factory=list)
    label: str = ""

    @property
    def failure(self) -> Optional[str]:
        """The status of a repetition that failed. Such a case has no figures."""
        return next((run["status"] for run in self.runs if run["status"] != "ok"), None)

    @property
    def reason(self) -> str:
        return next((str(run.get("reason", "")) for run in self.runs if run["status"] != "ok"), "")

    @property
    def not_installed(self) -> str:
        """Where to get it, or what is missing. Empty if it was there."""
        missing = self.reason.partition(" is not available: ")[2] * (self.failure == "unsupported")
        return str(self.runs[0].get("not_installed", missing))

    @property
    def is_noisy(self) -> bool:
        return any((run.get("conditions") or {}).get("noisy") for run in self.runs)

    @property
    def drifted(self) -> bool:
        seconds = time_spread(self.raced_seconds())
        return seconds.high - seconds.low > STEADY_SPREAD * seconds.centre

    @property
    def is_simulated(self) -> bool:
        return any(misses_of(run).get("source") == "simulated" for run in self.runs)

    def raced_seconds(self) -> list[float]:
        """Of each repetition: its queries if it has any, and else all of it."""
        return [seconds_each(run) * run["params"].get("queries", run["n"]) for run in self.runs]

    def rounds(self) -> list[Hashable]:
        """Of each repetition. Runs that took turns are in one round."""
        return [run.get("round", at) for at, run in enumerate(self.runs)]

    def misses(self) -> Optional[Spread]:
        """For each symbol, or for each query where there are queries."""
        if any(misses_of(run).get("value") is None for run in self.runs):
            return None
        # Earlier results give a case with threads the figure of one.
        if self.is_simulated and self.key.threads > 1:
            return None
        return spread(
            misses_of(run)["value"] / run["params"].get("queries", misses_of(run)["n"])
            for run in self.runs)

    def seconds(self) -> Spread:
        return time_spread(run["wall_seconds"] for run in self.runs)

    def nanoseconds(self) -> Spread:
        """For each symbol, or for each query where there are queries."""
        return time_spread(1e9 * seconds_each(run) for run in self.runs)

    def whole_nanoseconds(self) -> Spread:
        """For each symbol, even where there are queries."""
        return time_spread(1e9 * run["wall_seconds"] / run["n"] for run in self.runs)

    def millions_per_second(self) -> Spread:
        time = self.nanoseconds()
        return Spread(1e3 / time.centre, 1e3 / time.high, 1e3 / time.low)

    def bytes_per_symbol(self) -> Optional[Spread]:
        if any(run["peak_rss_bytes"] is None for run in self.runs):
            return None
        return spread(run["peak_rss_bytes"] / run["n"] for run in self.runs)

    def net_bytes_per_symbol(self) -> Optional[Spread]:
        """Above the process's size before it opened its input, which no program tells."""
        sizes = [(run["peak_rss_bytes"], run.get("baseline_rss_bytes")) for run in self.runs]
        known = all(isinstance(one, int) for own in sizes for one in own)
        if "program" in self.runs[0] or not known:
            return None
        return spread(max(0, peak - start) / self.runs[0]["n"] for peak, start in sizes)

    def metric(self, name: str) -> Optional[Spread]:
        values = [run.get("metrics", {}).get(name) for run in self.runs]
        return None if None in values else spread(values)

    def index_bytes_per_symbol(self) -> Optional[Spread]:
        if any("index_bytes" not in run for run in self.runs):
            return None
        return spread(run["index_bytes"] / run["n"] for run in self.runs)


@dataclass
class Heat:
    """Cases that did the same work on the same machine."""

    key: HeatKey
    cases: list[Case]

    @property
    def sigma(self) -> int:
        return int(self.cases[0].runs[0]["input"].get("sigma", 0))

    @property
    def task(self) -> TaskFacts:
        return facts_of(self.cases[0].runs[0])

    @property
    def metrics(self) -> list[str]:
        """The names of the entries' own numbers."""
        return list(dict.fromkeys(
            name for case in self.cases if not case.failure for run in case.runs
            for name in run.get("metrics", {})))

    @property
    def unit(self) -> str:
        return "query" if "queries" in dict(self.key.params) else "symbol"


def misses_of(run: Run) -> dict[str, Any]:
    return run.get("cache_misses") or {}


def seconds_each(run: Run) -> float:
    if "queries" in run["params"]:
        spent = sum(time for name, time in run["phases"].items() if name.startswith("query"))
        return float(spent / run["params"]["queries"])
    return float(run["wall_seconds"] / run["n"])


def build_of(run: Run) -> tuple[str, ...]:
    """What tells its times from those of the same algorithm in another build."""
    build = run["build"]
    commit = "+".join(str(build[key]) for key in ("commit", "own_commit") if key in build)
    executable = f"build {build.get('executable', '?'):.6}"
    if "program" in run and "harness" in build:
        # An outside program is the same whatever entries the command has.
        commit, executable = "", f"harness {build['harness']:.6}"
    return (
        commit, str(build["instruction_set"]), executable, f"version {run.get('program', '?'):.6}")


def keys_of(run: Run) -> tuple[HeatKey, CaseKey]:
    params: list[tuple[str, Setting]] = sorted(
        (str(name), value if isinstance(value, str) else float(value))
        for name, value in run["params"].items())
    shared = tuple(param for param in params if param[0] in facts_of(run).params)
    own = tuple(param for param in params if param not in shared)
    heat = HeatKey(
        str(run["task"]), str(run["dataset"]), str(run["input"]["digest"]), int(run["n"]), shared,
        str(run["machine"]))
    limit = str(run.get("instruction_set_limit", ""))
    return heat, CaseKey(
        str(run["algorithm"]), own, int(run["threads"]), build_of(run), limit,
        run.get("check") == "none", run.get("sidecar") == "none")


def check_run(run: Run) -> None:
    keys_of(run)
    int(run["input"].get("sigma", 0))
    if str(run["status"]) != "ok":
        return
    sizes = [size for size in (run["peak_rss_bytes"], run.get("index_bytes")) if size is not None]
    if not all(0 < value < math.inf for value in (seconds_each(run), *sizes)):
        raise ValueError("a time or a size is not a positive number")
    case = Case(keys_of(run)[1], [run])
    timeline = run.get("rss_over_time") or {"step_seconds": 0, "bytes": []}
    numbers = [
        *(run.get("phases") or {}).values(), *(case.misses() or []), case.is_noisy,
        timeline["step_seconds"], *timeline["bytes"]]
    if not all(0 <= number < math.inf for number in numbers):
        raise ValueError("a phase, a count or a sample of memory is not a number from 0 up")
    if not all(value is None or math.isfinite(value) for value in run.get("metrics", {}).values()):
        raise ValueError("a metric is not a number")


def name_rounds(runs: list[Run], path: Path) -> None:
    """Older results name none. They are in the order of running, so a round's runs are
    neighbours."""
    keys = ("task", "dataset", "prefix", "n", "machine", "repetition")
    rounds = itertools.groupby(runs, lambda run: [run.get(key) for key in keys])
    for at, (_, own) in enumerate(rounds):
        for run in own:
            if "repetition" in run:
                run["round"] = str(run.get("round", f"{path} {at}"))


def read_results(place: Path) -> dict[str, Any]:
    path = place / "results.json" if place.is_dir() else place
    try:
        contents = path.read_bytes()
        if contents.startswith(b"BWTLABIX"):
            raise ResultsError(f"{path}: this is an index, not the results of a bench")
        results = json.loads(contents)
        if "races" in results:
            raise ResultsError(f"{path}: this is an experiment: `bwtlab bench {path}` runs it")
        if results["schema_version"] > SCHEMA_VERSION:
            raise ResultsError(
                f"{path}: format version {results['schema_version']} is newer than this bwtlab, "
                f"which reads up to {SCHEMA_VERSION}")
        runs = list(results["runs"])
        whole = {
            "experiment": dict(results.get("experiment", {})), "runs": runs,
            "machines": [dict(machine) for machine in results.get("machines", [])]}
        tasks = read_tasks(results)
        for run in runs:
            run["task_facts"] = tasks.get(run["task"])
            check_run(run)
        name_rounds(runs, path)
    except OSError as error:
        raise ResultsError(f"{path}: cannot read: {error.strerror}") from error
    except KeyError as error:
        raise ResultsError(f"{path}: not a results file: {error} is missing") from error
    except (ValueError, TypeError, AttributeError, ArithmeticError, RecursionError) as error:
        raise ResultsError(f"{path}: not a results file: {error}") from error
    if not runs:
        raise ResultsError(f"{path}: it holds no runs")
    return whole


def are_alike(machine: dict[str, Any], other: dict[str, Any]) -> bool:
    """The memory that the kernel reports drifts between boots and between like nodes."""
    memory, other_memory = machine.get("memory_bytes"), other.get("memory_bytes")
    facts = (machine.keys() | other.keys()) - {"id", "memory_bytes"}
    return (
        isinstance(memory, int) and isinstance(other_memory, int)
        and abs(memory - other_memory) <= 0.01 * memory
        and all(machine.get(fact) == other.get(fact) for fact in facts))


def join_like_machines(results: list[dict[str, Any]]) -> None:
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


def drop_repeats(results: list[dict[str, Any]]) -> None:
    """A run that two files hold, as a shard and the whole do, is one measurement."""
    def identity(run: Run) -> Hashable:
        return keys_of(run), repr((run.get("repetition"), run.get("wall_seconds")))

    seen: set[Hashable] = set()
    for own in results:
        own["runs"] = [run for run in own["runs"] if identity(run) not in seen]
        seen.update(map(identity, own["runs"]))


def part_namesakes(runs: list[Run]) -> None:
    """Files of one name that were raced apart get their `source` after it, as in g.fa:file=3fa9c2.
    A file that was only moved has inputs in common with itself."""
    inputs: dict[str, dict[str, set[str]]] = {}
    own_files = [(run, str(run["dataset"]), str(run["source"])) for run in runs if "source" in run]
    for run, name, source in own_files:
        inputs.setdefault(name, {}).setdefault(source, set()).add(str(run["input"]["digest"]))
    for run, name, source in own_files:
        same = [other for other, digests in inputs[name].items() if digests & inputs[name][source]]
        if len(same) < len(inputs[name]):
            run["dataset"] = f"{name}:file={same[0]:.6}"


def printable(text: str) -> str:
    """Control characters would break an SVG, a table or a terminal."""
    kept = "\n\N{NO-BREAK SPACE}"
    return "".join(
        letter if letter.isprintable() or letter in kept else " " if letter.isspace() else "?"
        for letter in text)


def format_number(value: float) -> str:
    return f"{value:,.0f}" if value == int(value) else f"{value:g}"


def format_setting(name: str, value: Setting) -> str:
    if isinstance(value, str):
        return value
    return f"{value / 2**20:g} MiB" if name == "memory" else format_number(value)


def label_cases(cases: list[Case], labels: dict[str, str]) -> None:
    """Names each case by what tells it from the others of its algorithm."""
    for case in cases:
        kin = [other.key for other in cases if other.key.algorithm == case.key.algorithm]
        parts = [labels.get(case.key.algorithm, case.key.algorithm)]
        for name, value in case.key.params:
            unset = value == 0 and name in BUDGET_PARAMS
            if not unset and any((name, value) not in other.params for other in kin):
                parts.append(f"{name}={format_setting(name, value)}")
        if case.key.threads > 1:
            parts.append(f"{case.key.threads} threads")
        if limit := case.key.instruction_set_limit:
            parts.append(f"up to {limit}")
        parts += ["no sidecar"] * case.key.has_no_sidecar
        parts += [
            own for at, own in enumerate(case.key.build)
            if own and any(
                other.build[at] != own for other in kin if other.instruction_set_limit == limit)]
        label = ", ".join(parts)
        case.label = labels.get(label, label) if len(parts) > 1 else label
        if case.key.is_unchecked:
            case.label += ", unchecked"


def heats_by_task(
    runs: Iterable[Run], labels: Optional[dict[str, str]] = None
) -> dict[str, list[Heat]]:
    """Everything stays in the order of its first run."""
    grouped: dict[HeatKey, dict[CaseKey, Case]] = {}
    for run in runs:
        heat, case = keys_of(run)
        grouped.setdefault(heat, {}).setdefault(case, Case(case)).runs.append(run)
    tasks: dict[str, list[Heat]] = {}
    for key, cases in grouped.items():
        tasks.setdefault(key.task, []).append(Heat(key, list(cases.values())))
    for heats in tasks.values():
        label_cases([case for heat in heats for case in heat.cases], labels or {})
    return tasks


def without_the_absent(heats: list[Heat]) -> list[Heat]:
    """What is not installed is named once, in the summary."""
    left = [Heat(heat.key, [case for case in heat.cases if not case.not_installed])
            for heat in heats]
    return [heat for heat in left if heat.cases]


def read_all(places: Iterable[Path]) -> list[dict[str, Any]]:
    results = [read_results(place) for place in places]
    join_like_machines(results)
    drop_repeats(results)
    part_namesakes([run for own in results for run in own["runs"]])
    return results
