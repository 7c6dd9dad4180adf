"""The tables of the README and the docs, from the results that are published in results/."""

import functools
import re
import statistics
from collections import Counter
from pathlib import Path
from typing import Any, Callable, Iterable, Iterator

from . import headlines, papers, series
from .cases import Workload, all_cases, workloads_by_task
from .formats import markdown_lines, markdown_text
from .headlines import cases_of, mean_seconds, peak
from .losses import MEASURES, Loss
from .papers.lookup import symbols
from .papers.verdict_tables import with_interval
from .papers.verdicts import AS_LISTED, BEST_FIRST, DIRECTION_ONLY, Claim
from .ratios import paired_ratio
from .results import read_results, runs_of
from .standings import ratio_in, shared_rounds
from .wording import TIMES, three_digits

# 30 times 3.1 billion bases, in reads of 100 with their terminators.
HUMAN_SYMBOLS = 30 * 3.1e9 * 1.01
# One string, or two for a merge.
RANDOM_DNA = r"random:n=\w+(:length=\w{7,})?"


def loss_row(losses: list[Loss]) -> list[str]:
    """Of one task, condition and rival."""
    workload, condition, rival, ratio = max(losses, key=lambda loss: loss.ratio.value)
    interval = f" ({ratio.interval(' to ')})" * bool(ratio.low)
    inputs = len({loss.workload.key for loss in losses})
    return [
        ", ".join(filter(None, [f"`{workload.key.task}`", condition])), rival.key.algorithm,
        f"{ratio.value:.2f}{TIMES}{interval}",
        f"`{workload.key.dataset}`, n = {symbols(workload.key.n)}", str(inputs)]


def gain_of_threads(workload: Workload) -> list[str]:
    """On two threads, the time in which one is idle is the work that only one can do."""
    [one], [two] = (cases_of(workload, "tuned", threads) for threads in (1, 2))
    gain = ratio_in(workload, one, two)
    serial = max(0, statistics.median(
        2 * run["wall_seconds"] / run["cpu_seconds"] - 1 for run in two.runs))
    return [
        three_digits(mean_seconds(one)), f"{gain.value:.2f}{TIMES} ({gain.interval(' to ')})",
        f"{serial:.1%}", f"{1 / (serial + (1 - serial) / 16):.1f}{TIMES}"]


class Manual:
    """A method that a block names gives that block's lines."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._read: Callable[[str], dict[str, Any]] = functools.cache(
            lambda experiment: read_results(folder / experiment / "results.json"))

    def _experiments(self) -> list[str]:
        return sorted(path.parent.name for path in self._folder.glob("*/results.json"))

    def _tasks(self, experiment: str) -> dict[str, list[Workload]]:
        return workloads_by_task(self._read(experiment)["runs"])

    def headlines(self) -> Iterator[str]:
        table = headlines.headline_table(self._tasks(headlines.EXPERIMENT))
        return markdown_lines(table.rows, table.words)

    def losses(self, measure: str) -> Iterator[str]:
        """In all experiments. A row stands for its worst workload."""
        alike: dict[tuple[str, str, str], list[Loss]] = {}
        for experiment in self._experiments():
            for task, workloads in self._tasks(experiment).items():
                for loss in (loss for own in workloads for loss in MEASURES[measure](own)):
                    alike.setdefault(
                        (task, loss.condition, loss.rival.key.algorithm), []).append(loss)
        header = ["Task", "Rival", f"Our {measure} over its, at worst", "On", "Workloads lost"]
        return markdown_lines([header, *(loss_row(alike[key]) for key in sorted(alike))], words=4)

    def threads(self) -> Iterator[str]:
        return markdown_lines([
            ["Job", "Seconds on one thread", "Gain on two", "Serial share", "Estimate: gain on 16"],
            *([f"`{task}` of `{own.key.dataset}`", *gain_of_threads(own)]
              for task, workloads in self._tasks("threads").items() for own in workloads)])

    def worst_cases(self) -> Iterator[str]:
        """At the larger size, by the faster entry on each input."""
        rows = [["Task", "Slowest input", "Its ns a symbol", "Random DNA's", "Ratio"]]
        for task, workloads in self._tasks("worst-cases").items():
            largest = max(workload.key.n for workload in workloads)
            cost = {
                own.key.dataset: min(case.seconds().centre for case in own.cases) / own.key.n
                for own in workloads if own.key.n > largest / 2}
            usual = next(own for name, own in cost.items() if re.fullmatch(RANDOM_DNA, name))
            slowest = max(cost, key=cost.__getitem__)
            rows.append([
                f"`{task}`", f"`{slowest}`", three_digits(cost[slowest] * 1e9),
                three_digits(usual * 1e9), f"{cost[slowest] / usual:.1f}{TIMES}"])
        return markdown_lines(rows, words=2)

    def scale(self) -> Iterator[str]:
        rows = [[
            "Task", "n", "Seconds", "GiB", "Slope of the time", "Bytes a symbol", "Estimate: hours",
            "Estimate: GiB"]]
        for task, workloads in self._tasks("scale").items():
            curve = series.scaling_charts(workloads)[0].curves[0]
            (small, first), (large, last) = curve.points[-2:]
            times = [case.wall_seconds().centre for case in (first, last)]
            slope = series.slope([small, large], times)
            growth = (peak(last) - peak(first)) / (large - small)
            rows.append([
                f"`{task}`", f"{large:,}", three_digits(times[1]),
                three_digits(peak(last) / 2**30), f"{slope:.2f}", f"{growth:.2f}",
                f"{times[1] * (HUMAN_SYMBOLS / large) ** max(slope, 1) / 3600:.1f}",
                f"{(peak(last) + growth * (HUMAN_SYMBOLS - large)) / 2**30:.0f}"])
        return markdown_lines(rows)

    def all_claims(self) -> list[Claim]:
        """By all the papers' experiments that are published, even in part."""
        published = [self._read(name) for name in self._experiments()]
        return papers.claims_of(workloads_by_task(runs_of(published, papers.EXPERIMENTS)))

    def verdicts(self) -> Iterator[str]:
        counts = Counter((claim.paper, claim.verdict) for claim in self.all_claims())
        given = {verdict for _, verdict in counts}
        verdicts = [own for own in AS_LISTED if own in given]
        return markdown_lines([["Claims of", *verdicts], *(
            [paper, *(str(counts[paper, verdict] or "") for verdict in verdicts)]
            for paper in dict.fromkeys(paper for paper, _ in counts))])

    def doubts(self) -> Iterator[str]:
        """Each claim that did not hold, with the findings that decided so."""
        rows = [["The paper's claim", "We measured", "Verdict"]]
        for claim in self.all_claims():
            if claim.verdict in BEST_FIRST[BEST_FIRST.index(DIRECTION_ONLY):]:
                found = "; ".join(
                    f"{with_interval(one.found)} on {one.where}" for one in claim.findings
                    if claim.counts(one) and claim.verdict_on(one.found) == claim.verdict)
                rows.append([claim.statement, found or "Not measured", claim.verdict])
        return markdown_lines(([*map(markdown_text, row)] for row in rows), words=3)

    def tree_parts(self) -> Iterator[str]:
        [case] = all_cases(own for own in self._tasks("papers")["cst"] if own.key.dataset == "chrx")
        parts = {
            name.removesuffix("_bits"): bits for name, bits in case.runs[0]["metrics"].items()
            if name.endswith("_bits") and name != "working_bits"}
        bits = [f"{own:.2f}" for own in (*parts.values(), sum(parts.values()))]
        return markdown_lines([["", *parts, "all"], ["Bits a base", *bits]])

    def calibration(self) -> Iterator[str]:
        rows = [["Rounds", "Intervals that held 1", "Their median reach"]]
        races = [
            shared_rounds(own.cases[0], own.cases[1]) for own in self._tasks("calibration")["lcp"]]
        counts = sorted(map(len, races))
        for name, most in (("The first 3", 3), ("The first 6", 6), (
                f"All that `--precision` took: {counts[0]} to {counts[-1]}", None)):
            ratios = [paired_ratio(*zip(*rounds[:most])) for rounds in races]
            held = sum((low or 1) <= 1 <= (high or 1) for _, low, high in ratios)
            reach = statistics.median((high or value) / value - 1 for value, _, high in ratios)
            rows.append([name, f"{held} of {len(ratios)}", f"{reach:.0%}"])
        return markdown_lines(rows)

    def provenance(self) -> Iterator[str]:
        def all_of(values: Iterable[object]) -> str:
            return "; ".join(dict.fromkeys(map(str, values)))

        rows = [["Experiment", "What it races", "Machine", "Commit"]]
        for name in self._experiments():
            results = self._read(name)
            runs = results["runs"]
            rows.append([
                f"[`{name}`](../results/{name}/results.json)", results["experiment"]["description"],
                all_of(f"{own['cpu']}, {runs[0]['build']['instruction_set']}"
                       for own in results["machines"]),
                all_of(run["build"]["commit"][:7] for run in runs)])
        return markdown_lines(rows, words=4)
