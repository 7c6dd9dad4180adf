"""One table for each heat, and any table as Markdown. Whatever a name holds stays text."""

import re
from dataclasses import dataclass
from typing import Iterator

from .quantities import quantity
from .results import Case, Heat, printable
from .standings import Standing, standings
from .wording import heat_details, notes_on_checks, notes_on_events, notes_on_threads, three_digits


@dataclass
class Table:
    title: str
    rows: list[list[str]]
    notes: list[str]
    # How many columns, from the first, hold words and are aligned to the left.
    words: int = 1


def row_of(standing: Standing, n: int) -> list[str]:
    case, seconds, ratio = standing.case, standing.seconds, standing.ratio
    if seconds is None or ratio is None:
        return [case.label, str(case.failure).replace("_", " "), *[""] * 6]
    size, misses = case.bytes_per_symbol(), case.misses()
    net = case.net_bytes_per_symbol()
    return [
        case.label + " (noisy)" * case.is_noisy + " (drift)" * case.drifted,
        three_digits(seconds.centre),
        f"{(seconds.high - seconds.low) / seconds.centre:.0%}" if len(case.runs) > 1 else "",
        f"{ratio.value:.2f}\N{MULTIPLICATION SIGN}" + " (unpaired)" * (standing.is_paired is False),
        f"{ratio.low:.2f}\N{EN DASH}{ratio.high:.2f}" if ratio.low and ratio.high else "",
        three_digits(size.centre * n / 2**20) if size else "",
        three_digits(net.centre) if net else "",
        three_digits(misses.centre) + (" (sim.)" if case.is_simulated else "") if misses else ""]


def metrics_of(case: Case, names: list[str]) -> list[str]:
    values = (None if case.failure else case.metric(name) for name in names)
    return [f"{value.centre:.12g}" if value else "" for value in values]


def seconds_proving(case: Case) -> str:
    spent = quantity("phase.verify").of(case)
    return three_digits(spent.centre) if spent else ""


def table_of(heat: Heat, heats: list[Heat], labels: dict[str, str]) -> Table:
    proves = any(seconds_proving(case) for case in heat.cases)
    header = [
        "algorithm", "seconds", "spread", "vs best", "95% interval", "peak MiB",
        "bytes/symbol above start", f"misses/{heat.unit}", *["seconds proving"] * proves,
        *heat.metrics]
    notes = [f"{case.label}: {case.reason}" for case in heat.cases if case.failure]
    notes += dict.fromkeys(
        f"{case.key.algorithm}: {case.runs[0]['caveat']}" for case in heat.cases
        if case.runs[0].get("caveat") and not case.failure)
    found = standings(heat)
    if any(standing.is_paired is False for standing in found):
        notes.append("unpaired: it did not take turns with the fastest, so its interval is wider")
    rows = [
        row_of(standing, heat.key.n) + [seconds_proving(standing.case)] * proves
        + metrics_of(standing.case, heat.metrics) for standing in found]
    task, dataset = (labels.get(name, name) for name in (heat.key.task, heat.key.dataset))
    return Table(
        ", ".join([f"{task} of {dataset}", *heat_details(heat, heats)]),
        [header, *rows],
        notes + notes_on_checks([heat]) + notes_on_threads([heat]) + notes_on_events([heat]))


def one_line(text: str) -> str:
    return printable(text).replace("\n", " ")


def markdown(tables: list[Table], level: int = 3) -> Iterator[str]:
    def escaped(text: str) -> str:
        return re.sub(r"[\\`*_\[\]<>|~&#$!@]|:(?=//)", lambda mark: "\\" + mark[0], one_line(text))

    for table in tables:
        lines = ["| " + " | ".join(map(escaped, row)) + " |" for row in table.rows]
        lines.insert(1, "|" + "---|" * table.words + "--:|" * (len(table.rows[0]) - table.words))
        yield "\n".join([
            f"{'#' * level} {escaped(table.title)}", "", *lines, "",
            *(f"- {escaped(note)}" for note in table.notes)]).rstrip() + "\n\n"


def aligned(tables: list[Table]) -> Iterator[str]:
    """For a terminal."""
    for table in tables:
        widths = [max(map(len, column)) for column in zip(*table.rows)]
        lines = ("  ".join(
            one_line(cell).ljust(width) if at < table.words else one_line(cell).rjust(width)
            for at, (cell, width) in enumerate(zip(row, widths))).rstrip() for row in table.rows)
        yield "\n".join([table.title, *lines, *table.notes]) + "\n\n"
