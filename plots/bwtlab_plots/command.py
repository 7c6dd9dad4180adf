"""Reads the results, draws every figure, and saves each in every format."""

import argparse
import os
import re
import sys
from pathlib import Path
from typing import Iterator

from matplotlib.figure import Figure

from .bars import memory, throughput
from .curves import alphabet, scaling, trade_off, working_space
from .queries import kinds_of, operations, pattern_length, query_scaling, sampling
from .results import Heat, ResultsError, heats_by_task, read_runs
from .series import (
    Chart, alphabet_charts, length_charts, off_the_curves, scaling_charts, sweep_charts)
from .style import use_style
from .time_memory import time_against_memory

# Without dates, the same results give the same files.
FORMATS = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}


def save(figure: Figure, folder: Path, name: str) -> None:
    for extension, metadata in FORMATS.items():
        partial = folder / f".{name}.{os.getpid()}.part"
        try:
            figure.savefig(partial, format=extension, metadata=metadata)
            partial.replace(folder / f"{name}.{extension}")
        finally:
            partial.unlink(missing_ok=True)


def figures_of(heats: list[Heat], limits: list[Chart]) -> Iterator[tuple[str, Figure]]:
    if single := off_the_curves(heats):
        yield "throughput", throughput(single)
        yield "memory", memory(single)
        yield "time-memory", time_against_memory(single)
    if charts := scaling_charts(heats):
        by_query = heats[0].unit == "query"
        yield "scaling", query_scaling(charts, limits) if by_query else scaling(charts)
    for name, kind, draw in (
        ("k", "trade-off", trade_off), ("epsilon", "epsilon", working_space),
        ("sample", "sample", sampling),
    ):
        if charts := sweep_charts(heats, name):
            yield kind, draw(charts)
    if charts := length_charts(heats):
        yield "length", pattern_length(charts)
    if with_kinds := [heat for heat in heats if kinds_of(heat)]:
        yield "operations", operations(with_kinds)
    if charts := alphabet_charts(heats):
        yield "alphabet", alphabet(charts)


def draw_all(places: list[Path], folder: Path) -> list[str]:
    """Returns the names of the figures."""
    tasks = heats_by_task([run for place in places for run in read_runs(place)])
    folder.mkdir(parents=True, exist_ok=True)
    use_style()
    names = []
    for task, heats in tasks.items():
        limits = scaling_charts(tasks.get("random-read", [])) if task == "rank" else []
        for kind, figure in figures_of(heats, limits):
            names.append(re.sub(r"[^\w-]", "_", task) + "-" + kind)
            save(figure, folder, names[-1])
    return names


def main(arguments: list[str]) -> int:
    parser = argparse.ArgumentParser(prog="bwtlab plot")
    parser.add_argument("places", nargs="+", type=Path)
    parser.add_argument("--output", default="")
    parser.add_argument("--quiet", action="store_true")
    options = parser.parse_args(arguments)
    first = options.places[0]
    folder = Path(options.output or (first if first.is_dir() else first.parent) / "figures")
    try:
        names = draw_all(options.places, folder)
    except ResultsError as error:
        print(f"bwtlab: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"bwtlab: {folder}: cannot write: {error.strerror}", file=sys.stderr)
        return 1
    if not options.quiet:
        print(f"Figures: {folder} ({len(names)}, each as PNG, PDF and SVG)", file=sys.stderr)
    return 0
