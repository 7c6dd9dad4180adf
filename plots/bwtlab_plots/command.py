"""Reads the results, draws every figure, and saves each in every format."""

import argparse
import os
import re
import sys
from pathlib import Path

from matplotlib.figure import Figure

from .bars import memory, throughput
from .results import ResultsError, heats_by_task, read_runs
from .style import use_style
from .time_memory import time_against_memory

FIGURES = {"throughput": throughput, "memory": memory, "time-memory": time_against_memory}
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


def draw_all(places: list[Path], folder: Path) -> list[str]:
    """Returns the names of the figures."""
    tasks = heats_by_task([run for place in places for run in read_runs(place)])
    folder.mkdir(parents=True, exist_ok=True)
    use_style()
    names = []
    for task, heats in tasks.items():
        for kind, draw in FIGURES.items():
            names.append(re.sub(r"[^\w-]", "_", task) + "-" + kind)
            save(draw(heats), folder, names[-1])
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
