"""The table of a paper: algorithms by datasets, with the best of each column marked."""

from dataclasses import dataclass
from typing import NamedTuple, Optional

from .cases import Case, Workload, all_cases
from .quantities import Quantity, full_name, quantity, title_of
from .spec import View
from .tables import notes_on_user_time
from .wording import split_details, three_digits, warnings_of

FAILURES = {"unsupported": "n/a", "out_of_memory": "memory"}
NO_VALUE = "\N{EN DASH}"


class Cell(NamedTuple):
    text: str
    is_best: bool = False


@dataclass
class Column:
    """One workload. A row has a cell for each quantity, or a single one that says how it failed."""

    title: str
    rows: list[list[Cell]]


@dataclass
class Grid:
    caption: str
    units: list[str]
    labels: list[str]
    # The rows before which the number of threads changes.
    breaks: list[int]
    columns: list[Column]


def text_of(shown: Quantity, case: Case) -> Optional[str]:
    value = shown.of(case)
    if value is None:
        return None
    is_a_count = shown.cost == 0 and value.centre == int(value.centre)
    return f"{value.centre:,.0f}" if is_a_count else three_digits(value.centre)


def cell_of(shown: Quantity, case: Case, workload: Workload) -> Cell:
    """Rivals are those with as many threads. Values that are printed alike tie."""
    rivals = [
        (shown.cost * value.centre, text_of(shown, other)) for other in workload.cases
        if other.key.threads == case.key.threads and (value := shown.of(other))]
    text = text_of(shown, case)
    contested = shown.cost != 0 and len(rivals) > 1
    return Cell(text or NO_VALUE, contested and text == min(rivals, key=lambda one: one[0])[1])


def cells_of(case: Optional[Case], workload: Workload, quantities: list[Quantity]) -> list[Cell]:
    if case is None or case.failure:
        return [Cell(FAILURES.get(str(case.failure), str(case.failure)) if case else NO_VALUE)]
    return [cell_of(shown, case, workload) for shown in quantities]


def notes_on_methods(workloads: list[Workload], view: View) -> list[str]:
    """One row of `automatic` stands for other methods in each column."""
    datasets: dict[tuple[str, str], dict[str, None]] = {}
    for workload in workloads:
        for case in (case for case in workload.cases if case.chosen_methods):
            sizes = sum(other.key.dataset == workload.key.dataset for other in workloads)
            name = view.dataset_of(workload) + f" (n = {workload.key.n:,})" * (sizes > 1)
            datasets.setdefault((case.label, case.chosen_methods), {})[name] = None
    return [
        f"{label} ran {methods} on {', '.join(names)}"
        for (label, methods), names in datasets.items()]


def caption_of(
    workloads: list[Workload], view: View, quantities: list[Quantity], shared: list[str]
) -> str:
    failures = {case.failure for case in all_cases(workloads)}
    what = " and ".join(title_of(shown, workloads[0]) for shown in quantities)
    sentences = [
        view.caption or f"{view.called(workloads[0].key.task)}: {what}", ", ".join(shared),
        "Times are geometric means. Bold: the best with that many threads",
        *["n/a: it does not take this input"] * ("unsupported" in failures),
        *notes_on_methods(workloads, view),
        *(f"On {view.dataset_of(workload)}, {note}" for workload in workloads
          for note in notes_on_user_time(workload)),
        *warnings_of(workloads, view.labels)]
    return " ".join(sentence.rstrip(".") + "." for sentence in sentences if sentence)


def grid_of(workloads: list[Workload], view: View) -> Grid:
    names = [full_name(name, workloads) for name in view.cells]
    quantities = [quantity(name) for name in names]
    cases = sorted(
        (all_cases(workloads)), key=lambda case: (
            view.place_of("", case.key.threads), case.key.threads,
            view.place_of(case.key.algorithm, 0)))
    threads = {case.label: case.key.threads for case in cases}
    labels = list(threads)
    shared, details = split_details(workloads)
    columns = []
    for workload, own in zip(workloads, details):
        by_label = {case.label: case for case in workload.cases}
        namesakes = sum(other.key.dataset == workload.key.dataset for other in workloads)
        # A dataset's name says its n, unless it comes in several sizes.
        own = [one for one in own if namesakes > 1 or not one.startswith("n = ")]
        columns.append(Column(
            ", ".join([view.dataset_of(workload), *own]),
            [cells_of(by_label.get(label), workload, quantities) for label in labels]))
    return Grid(
        caption_of(workloads, view, quantities, shared),
        [view.called(name, shown.short) for name, shown in zip(names, quantities)], labels,
        [at for at in range(1, len(labels)) if threads[labels[at]] != threads[labels[at - 1]]],
        columns)
