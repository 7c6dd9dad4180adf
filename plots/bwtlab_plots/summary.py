"""Who won each task, and what failed. It ends the output of `bench`, and opens the report."""

from typing import Iterator

from .cases import Case, Heat
from .standings import ranked, ratio_in, shared_rounds
from .formats import Table

HEADER = ["task", "threads", "fastest", "won", "largest input", "next", "lead", "MiB", "next's MiB"]


def best_of_each(heat: Heat, threads: int) -> list[Case]:
    """The fastest case of each algorithm, the fastest first."""
    best: dict[str, Case] = {}
    for case in ranked(heat, threads):
        best.setdefault(case.key.algorithm, case)
    return list(best.values())


def mebibytes(case: Case) -> str:
    peak = case.peak_bytes()
    return f"{peak.centre / 2**20:.0f}" if peak else "-"


def lead_of(heat: Heat, first: Case, second: Case) -> str:
    ratio = ratio_in(heat, second, first)
    mark = "" if shared_rounds(second, first) else ", unpaired"
    doubt = ", one run" if ratio.low is None else ", within noise" if ratio.low <= 1 else ""
    return f"{ratio.value:.2f}x{mark}{doubt}"


def rows_of(heats: list[Heat], labels: dict[str, str]) -> Iterator[list[str]]:
    """One for each number of threads at which rivals met. If none met, one for the fewest."""
    def name_of(case: Case) -> str:
        name = case.with_methods(labels.get(case.key.algorithm, case.key.algorithm))
        return name + ", unchecked" * case.key.is_unchecked

    counts = sorted({case.key.threads for heat in heats for case in heat.cases if not case.failure})
    met = [own for own in counts if any(len(best_of_each(heat, own)) > 1 for heat in heats)]
    for threads in met or counts[:1]:
        races = [
            (heat, cases) for heat in heats
            if len(cases := best_of_each(heat, threads)) > bool(met)]
        heat, (first, *others) = max(races, key=lambda race: race[0].key.n)
        places = [
            place for _, cases in races for place, case in enumerate(cases)
            if case.key.algorithm == first.key.algorithm]
        won = f"{places.count(0)} of {len(places)}"
        task, dataset = (labels.get(name, name) for name in (heat.key.task, heat.key.dataset))
        yield [
            task, str(threads), name_of(first), won if met else "-",
            f"{dataset}, n = {heat.key.n:,}", name_of(others[0]) if met else "no rival",
            lead_of(heat, first, others[0]) if met else "-", mebibytes(first),
            mebibytes(others[0]) if met else "-"]


def notes_of(tasks: dict[str, list[Heat]]) -> list[str]:
    failed: dict[str, dict[str, None]] = {}
    absent: dict[str, str] = {}
    for task, heat, case in (
        (task, heat, case) for task, heats in tasks.items() for heat in heats for case in heat.cases
    ):
        if case.not_installed:
            absent.setdefault(case.key.algorithm, case.not_installed)
        elif case.failure not in (None, "unsupported"):
            what = f"{task} by {case.key.algorithm}: {case.failure}"
            failed.setdefault(what, {})[heat.key.dataset] = None
    return [
        *(f"Failed: {what} on {', '.join(datasets)}" for what, datasets in failed.items()),
        *(f"{name}: not installed ({source})" for name, source in absent.items())]


def summary_of(tasks: dict[str, list[Heat]], labels: dict[str, str]) -> Table:
    rows = [row for heats in tasks.values() for row in rows_of(heats, labels)]
    return Table("Summary", [HEADER, *rows], notes_of(tasks), words=len(HEADER))
