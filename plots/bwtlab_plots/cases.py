"""Groups runs into cases, and cases into workloads."""

import re
import statistics
from dataclasses import dataclass, field
from typing import Any, Callable, Hashable, Iterable, NamedTuple, Optional, Union

from .markup import marked
from .ratios import Ratio, paired_ratio
from .tasks import TaskFacts, facts_of

# For these, 0 means that none was given.
BUDGET_PARAMS = ("epsilon", "k", "memory")
STEADY_SPREAD = 0.2
# The system splits processor time by ticks, so less than this tells nothing.
LEAST_USER_SECONDS = 0.1
# A task with several kinds of query has a phase "query KIND" for each.
QUERY_KIND = "query "

Run = dict[str, Any]
Setting = Union[float, str]
Params = tuple[tuple[str, Setting], ...]


class Spread(NamedTuple):
    centre: float
    low: float
    high: float


def spread(values: Iterable[float]) -> Spread:
    ordered = sorted(values)
    return Spread(statistics.median(ordered), ordered[0], ordered[-1])


def time_spread(values: Iterable[float]) -> Spread:
    """The geometric mean, with its 95% interval. Ratios use that mean too, so a table's times and
    ratios agree on who is faster."""
    times = sorted(values)
    if times[0] <= 0 or times[0] == times[-1]:
        return Spread(times[0], times[0], times[-1])
    mean, low, high = paired_ratio(times, [1] * len(times))
    return Spread(mean, low or mean, high or mean)


def number_in(params: Params, name: str, otherwise: float = 0) -> float:
    value = dict(params).get(name, otherwise)
    return otherwise if isinstance(value, str) else value


class WorkloadKey(NamedTuple):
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
    variant: str
    # Only where several folders hold the entry, and must be told apart.
    folder: str


@dataclass
class Case:
    """The repetitions of one algorithm, with all its settings, on one input."""

    key: CaseKey
    runs: list[Run] = field(default_factory=list)
    # The parts of its label, by the field that each shows: "algorithm", "param.k", "threads"...
    label_parts: dict[str, str] = field(default_factory=dict)
    # From standings: to the fastest that had as many threads, and whether the two took turns.
    ratio: Optional[Ratio] = None
    is_paired: Optional[bool] = None
    user_ratio: Optional[float] = None
    # From set_speedups, with what to call the baseline.
    speedup: Optional[Ratio] = None
    baseline: str = ""
    # While it races: the precision that its race finds enough.
    enough_precision: float = 0

    @property
    def name(self) -> str:
        """Of its variant, or else its entry. Each name has a colour and a marker."""
        return self.key.variant or self.key.algorithm

    @property
    def place(self) -> tuple[int, int]:
        """Of its entry and its threads, in the order that was asked for."""
        *_, entry, threads = self.runs[0].get("place", [0, 0])
        return entry, threads

    @property
    def label(self) -> str:
        return ", ".join(self.label_parts.values())

    def label_without(self, name: str) -> str:
        return ", ".join(text for own, text in self.label_parts.items() if own != name)

    @property
    def methods(self) -> list[str]:
        return [str(name) for name in self.runs[0].get("methods", [])]

    @property
    def chosen_methods(self) -> str:
        """Those of `automatic`. Any other entry's name says what ran."""
        return ", ".join(self.methods) if self.key.algorithm == "automatic" else ""

    def with_methods(self, name: str) -> str:
        return f"{name} ({self.chosen_methods})" if self.chosen_methods else name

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
        return str(self.runs[0].get("not_installed", ""))

    @property
    def caveat(self) -> str:
        """What a reader of its figures must know."""
        return "" if self.failure else str(self.runs[0].get("caveat", ""))

    @property
    def ran_beside_other_work(self) -> bool:
        return any((run.get("conditions") or {}).get("noisy") for run in self.runs)

    @property
    def time_range(self) -> float:
        """As a share of the mean."""
        times = self.raced_seconds()
        return (max(times) - min(times)) / self.seconds().centre if min(times) > 0 else 0

    @property
    def drifted(self) -> bool:
        return not self.failure and self.time_range > STEADY_SPREAD

    @property
    def is_noisy(self) -> bool:
        """Most noise of a shared host shows in no counter, but only in the times themselves."""
        return self.ran_beside_other_work or self.drifted

    @property
    def is_simulated(self) -> bool:
        return any(misses_of(run).get("source") == "simulated" for run in self.runs)

    def raced_seconds(self) -> list[float]:
        """Of each repetition: its queries if it has any, and else all of it."""
        return [seconds_each(run) * run["params"].get("queries", run["n"]) for run in self.runs]

    def user_seconds(self) -> list[float]:
        """Of each repetition. Empty unless it is the raced time less the system's share."""
        times = [run.get("user_seconds") or 0 for run in self.runs]
        compares = self.key.threads == 1 and "queries" not in self.runs[0]["params"]
        return times if compares and min(times) >= LEAST_USER_SECONDS else []

    def rounds(self) -> list[Hashable]:
        """Of each repetition. Runs that took turns are in one round."""
        return [run.get("round", at) for at, run in enumerate(self.runs)]

    def misses(self) -> Optional[Spread]:
        """For each symbol, or for each query where there are queries."""
        if any(misses_of(run).get("value") is None for run in self.runs):
            return None
        # Earlier releases simulated one thread even for a case with several.
        if self.is_simulated and self.key.threads > 1:
            return None
        return spread(
            misses_of(run)["value"] / run["params"].get("queries", misses_of(run)["n"])
            for run in self.runs)

    def seconds(self) -> Spread:
        return time_spread(self.raced_seconds())

    def wall_seconds(self) -> Spread:
        return time_spread(map(whole_seconds, self.runs))

    def milliseconds(self, phase: str) -> Spread:
        return time_spread(1e3 * run["phases"].get(phase, 0) for run in self.runs)

    def nanoseconds(self) -> Spread:
        """For each symbol, or for each query where there are queries."""
        return time_spread(1e9 * seconds_each(run) for run in self.runs)

    def whole_nanoseconds(self) -> Spread:
        """For each symbol, even where there are queries."""
        return time_spread(1e9 * whole_seconds(run) / run["n"] for run in self.runs)

    def millions_per_second(self) -> Spread:
        time = self.nanoseconds()
        return Spread(1e3 / time.centre, 1e3 / time.high, 1e3 / time.low)

    def measure(
        self, read: Callable[[Run], Any], unit: float = 1,
        centred: Callable[[list[float]], Spread] = spread,
    ) -> Optional[Spread]:
        """None unless `read` gives a number for every repetition."""
        values = [read(run) for run in self.runs]
        if not all(isinstance(value, (int, float)) for value in values):
            return None
        return centred([value / unit for value in values])

    def peak_bytes(self, unit: float = 1) -> Optional[Spread]:
        return self.measure(lambda run: run["peak_rss_bytes"], unit)

    def bytes_per_symbol(self) -> Optional[Spread]:
        return self.peak_bytes(self.runs[0]["n"])

    def net_bytes_per_symbol(self) -> Optional[Spread]:
        """The peak less the size before the input was opened. Unknown for an outside program."""
        sizes = [(run["peak_rss_bytes"], run.get("baseline_rss_bytes")) for run in self.runs]
        known = all(isinstance(one, int) for own in sizes for one in own)
        if "program" in self.runs[0] or not known:
            return None
        return spread(max(0, peak - start) / self.runs[0]["n"] for peak, start in sizes)

    def of_input(self, name: str) -> Optional[Spread]:
        return self.measure(lambda run: run["input"].get(name))

    def metric(self, name: str) -> Optional[Spread]:
        return self.measure(lambda run: run.get("metrics", {}).get(name))

    def index_bytes_per_symbol(self) -> Optional[Spread]:
        return self.measure(lambda run: run.get("index_bytes"), self.runs[0]["n"])


@dataclass
class Workload:
    """Cases that did the same work on the same machine."""

    key: WorkloadKey
    cases: list[Case]

    @property
    def sigma(self) -> int:
        return int(self.cases[0].runs[0]["input"].get("sigma", 0))

    @property
    def settings(self) -> dict[str, float]:
        """Of its generator."""
        return dict(self.cases[0].runs[0]["input"].get("settings", {}))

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
    def query_kinds(self) -> list[str]:
        """The names of their phases."""
        return list(dict.fromkeys(
            name for case in self.cases if not case.failure
            for name in case.runs[0].get("phases") or {} if name.startswith(QUERY_KIND)))

    @property
    def unit(self) -> str:
        return "query" if "queries" in self.cases[0].runs[0]["params"] else "symbol"


def all_cases(workloads: Iterable[Workload]) -> list[Case]:
    return [case for workload in workloads for case in workload.cases]


def misses_of(run: Run) -> dict[str, Any]:
    return run.get("cache_misses") or {}


def whole_seconds(run: Run) -> float:
    """An outside program is not charged for the harness's conversion of its files."""
    phases = run.get("phases") or {}
    own = [phases[name] for name in ("prepare", "program", "load", "query") if name in phases]
    return float(sum(own) if "program" in run and own else run["wall_seconds"])


def seconds_each(run: Run) -> float:
    if "queries" in run["params"]:
        spent = sum(time for name, time in run["phases"].items() if name.startswith("query"))
        return float(spent / run["params"]["queries"])
    return float(whole_seconds(run) / run["n"])


def build_of(run: Run) -> tuple[str, ...]:
    """Identifies the build. The times of different builds are not pooled."""
    build = run.get("build", {})
    commit = "+".join(str(build[key]) for key in ("commit", "own_commit") if key in build)
    executable = f"build {build.get('executable', '?'):.6}"
    if "program" in run and "harness" in build:
        # An outside program is the same whatever entries the command has.
        commit, executable = "", f"harness {build['harness']:.6}"
    version = f"version {run.get('program', '?'):.6}"
    return commit, str(build.get("instruction_set", "")), executable, version


def keys_of(run: Run) -> tuple[WorkloadKey, CaseKey]:
    params: list[tuple[str, Setting]] = sorted(
        (str(name), value if isinstance(value, str) else float(value))
        for name, value in run["params"].items())
    shared = tuple(param for param in params if param[0] in facts_of(run).params)
    own = tuple(param for param in params if param not in shared)
    workload = WorkloadKey(
        str(run["task"]), str(run["dataset"]), str(run["input"]["digest"]), int(run["n"]), shared,
        str(run["machine"]))
    limit = str(run.get("instruction_set_limit", ""))
    return workload, CaseKey(
        str(run["algorithm"]), own, int(run["threads"]), build_of(run), limit,
        run.get("check") == "none", run.get("sidecar") == "none",
        str(run.get("variant", "")), str(run.get("folder", "")))


def name_of(run: Run) -> str:
    return str(run.get("variant") or run["algorithm"])


def without_setting(dataset: str, setting: str) -> str:
    return re.sub(rf":{re.escape(setting)}=[^:]*?(?=:|(\+rc)?$)", "", dataset)


def format_number(value: float) -> str:
    return f"{value:,.0f}" if value == int(value) else f"{value:g}"


def format_setting(name: str, value: Setting) -> str:
    if isinstance(value, str):
        return value
    return f"{value / 2**20:g} MiB" if name == "memory" else format_number(value)


def shown_name(name: str) -> str:
    """Of an entry, or of a label that starts with one. Beside rivals, our default is bwtlab."""
    return re.sub(r"^automatic(?![\w-])", "bwtlab", name)


def label_of_entry(case: Case, labels: dict[str, str]) -> str:
    """A label for this plot goes before the one that the experiment gave."""
    own = case.runs[0].get("label", "")
    entry = labels.get(case.key.algorithm, shown_name(case.key.algorithm))
    fixed = re.sub(r":(?=[^:=]*=)", ", ", case.key.variant.removeprefix(case.key.algorithm))
    return labels.get(
        case.name, marked(own["latex"]) if isinstance(own, dict) else str(own) or entry + fixed)


def label_cases(cases: list[Case], labels: dict[str, str]) -> None:
    """A label has the settings in which the case differs from the others of its name."""
    for case in cases:
        kin = [other.key for other in cases if other.name == case.name]
        parts = {"algorithm": label_of_entry(case, labels)}
        for name, value in case.key.params:
            unset = value == 0 and name in BUDGET_PARAMS
            if not unset and any((name, value) not in other.params for other in kin):
                parts[f"param.{name}"] = f"{name}={format_setting(name, value)}"
        if case.key.threads > 1:
            parts["threads"] = f"{case.key.threads} threads"
        if limit := case.key.instruction_set_limit:
            parts["instruction_set_limit"] = f"up to {limit}"
        if case.key.has_no_sidecar:
            parts["sidecar"] = "no sidecar"
        if case.key.folder:
            parts["folder"] = labels.get(case.key.folder, case.key.folder)
        builds = [
            other.build for other in kin
            if (other.instruction_set_limit, other.folder) == (limit, case.key.folder)]
        for at, own in enumerate(case.key.build):
            if own and any(build[at] != own for build in builds):
                parts[f"build.{at}"] = own
        case.label_parts = parts
        if len(parts) > 1 and case.label in labels:
            case.label_parts = {"algorithm": labels[case.label]}
        if case.key.is_unchecked:
            case.label_parts["check"] = "unchecked"


def workloads_by_task(
    runs: Iterable[Run], labels: Optional[dict[str, str]] = None
) -> dict[str, list[Workload]]:
    """Everything stays in the order of its first run."""
    grouped: dict[WorkloadKey, dict[CaseKey, Case]] = {}
    for run in runs:
        workload, case = keys_of(run)
        grouped.setdefault(workload, {}).setdefault(case, Case(case)).runs.append(run)
    tasks: dict[str, list[Workload]] = {}
    for key, cases in grouped.items():
        tasks.setdefault(key.task, []).append(Workload(key, list(cases.values())))
    for workloads in tasks.values():
        label_cases(all_cases(workloads), labels or {})
    return tasks


def only_installed(workloads: list[Workload]) -> list[Workload]:
    """What is not installed is named once, in the summary."""
    left = [Workload(workload.key, [case for case in workload.cases if not case.not_installed])
            for workload in workloads]
    return [workload for workload in left if workload.cases]
