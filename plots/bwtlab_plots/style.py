"""What all figures share: colours, markers, panels, titles and notes."""

import math
import textwrap
import zlib
from typing import NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .results import Heat, format_number

PANEL_WIDTH = 4.4
GREY = "#555555"


class Look(NamedTuple):
    colour: str
    marker: str


# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#333333", "#999933")
MARKERS = "osD^vPX<>ph"
# Rivals sit next to each other here, and so never share a colour.
ORDER = (
    "wavefront", "belazzougui", "bwt2lcp", "sdsl-beller", "sdsl-beller2",
    "divsufsort", "divsufsort-kasai", "dna", "dna-n",
)


def look_of(algorithm: str) -> Look:
    """Depends on the name alone, so it is the same in every figure."""
    index = ORDER.index(algorithm) if algorithm in ORDER else zlib.crc32(algorithm.encode())
    return Look(COLOURS[index % len(COLOURS)], MARKERS[index % len(MARKERS)])


def use_style() -> None:
    matplotlib.rcParams.update({
        "font.size": 9,
        "axes.titlesize": 9.5,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.axisbelow": True,
        "grid.color": "#E4E4E4",
        "savefig.dpi": 150,
        "pdf.fonttype": 42,
        "svg.hashsalt": "bwtlab",
    })


def plain(text: str) -> str:
    """Keeps matplotlib from reading a user's name as a formula."""
    return text.replace("$", r"\$")


def three_digits(value: float) -> str:
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def heat_title(heat: Heat, heats: list[Heat]) -> str:
    key = heat.key
    details = [f"n = {key.n:,}"]
    for name, value in key.params:
        amount = format_number(value)
        details.append(f"{amount}-byte values" if name == "bytes" else f"{amount} {name}")
    if any(other.key.machine != key.machine for other in heats):
        details.append(f"machine {key.machine}")
    return plain("\n".join(textwrap.wrap(key.dataset, 44) + textwrap.wrap(", ".join(details), 44)))


def panels(heats: list[Heat], height: float, title: str) -> tuple[Figure, list[Axes]]:
    """A figure with a titled panel for each heat."""
    columns = 2 if len(heats) == 4 else min(3, len(heats))
    rows = math.ceil(len(heats) / columns)
    figure = Figure(figsize=(PANEL_WIDTH * columns, height * rows + 0.7), constrained_layout=True)
    figure.suptitle(plain(f"{heats[0].key.task}: {title}"), fontweight="bold")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(len(heats))]
    for panel, heat in zip(axes, heats):
        panel.set_title(heat_title(heat, heats))
    return figure, axes


def add_notes(figure: Figure, heats: list[Heat]) -> None:
    """Says below the panels how to read the marks, and what the entries' records warn of."""
    warned: dict[str, list[str]] = {}
    for case in (case for heat in heats for case in heat.cases if not case.failure):
        names = warned.setdefault(str(case.runs[0].get("caveat", "")), [])
        if case.key.algorithm not in names:
            names.append(case.key.algorithm)
    notes = ["Medians, with the range of the repetitions."]
    notes += [f"{', '.join(names)}: {caveat}." for caveat, names in warned.items() if caveat]
    width = int(figure.get_figwidth() * 17)
    figure.supxlabel(plain(textwrap.fill(" ".join(notes), width)), fontsize=7.5, color=GREY)
