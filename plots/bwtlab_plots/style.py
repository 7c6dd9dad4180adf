"""What all figures share: colours, markers, panels, titles and notes."""

import math
import textwrap
import zlib
from typing import NamedTuple

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .results import Heat, format_number

PANEL_WIDTH = 4.4
GREY = "#555555"


class Look(NamedTuple):
    colour: str
    marker: str


# Okabe and Ito's colours, which stay apart under colour blindness.
COLOURS = ("#D55E00", "#0072B2", "#009E73", "#E69F00", "#CC79A7", "#56B4E9", "#333333", "#999933")
MARKERS = "osD^vPX<>ph"
# Indices into both. Rivals differ in colour, and our default for each task has the first.
STYLES = {
    "wavefront": 0, "belazzougui": 1, "bwt2lcp": 2, "sdsl-beller": 3, "sdsl-beller2": 4,
    "blockwise": 0, "crochemore": 1, "crochemore-simd": 7, "crochemore-batched": 3, "libsais": 2,
    "divsufsort": 5, "bwa": 4, "ropebwt3": 6,
    "blockwise-wavefront": 0, "louza-telles": 1, "divsufsort-kasai": 5, "sdsl-phi": 4,
    "gsufsort": 6, "interleaved": 0, "lf-walk": 4, "dna": 0, "dna-n": 1,
    "beller": 5, "prezza-rosone": 6, "merge_bwt": 2, "egap": 7, "rebuild": 5, "rebuild-libsais": 3,
    "wavelet-matrix": 5, "sampled": 2, "sdsl-wt-huff": 3, "sdsl-wt-rrr": 4,
    "sdsl": 3, "backward-search": 1, "plain": 6,
}


def look_of(algorithm: str) -> Look:
    """Depends on the name alone, so it is the same in every figure."""
    index = STYLES.get(algorithm, zlib.crc32(algorithm.encode()))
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


def plain_log_ticks(panel: Axes) -> None:
    """Makes the vertical axis logarithmic, with ticks written as 0.5, 1, 2, 5."""
    panel.set_yscale("log")
    low, high = panel.get_ylim()
    panel.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if high < 1000 * low else (1,)))
    panel.yaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:,g}"))
    panel.yaxis.set_minor_formatter(NullFormatter())


def legend_below(panel: Axes, columns: int) -> None:
    panel.legend(
        loc="upper center", bbox_to_anchor=(0.5, -0.2), ncol=columns, frameon=False, fontsize=8,
        columnspacing=0.8, handletextpad=0.2)


def describe_param(name: str, value: float) -> str:
    switches = {"inverse": "inverse", "lcp": "with LCP", "da": "with document array"}
    if name in switches:
        return switches[name] if value else ""
    if name == "length":
        return f"patterns of {format_number(value)}"
    return format_number(value) + ("-byte values" if name == "bytes" else f" {name}")


def heat_title(heat: Heat, heats: list[Heat], with_n: bool = True) -> str:
    key = heat.key
    details = [f"n = {key.n:,}"] if with_n else []
    details += filter(None, (describe_param(*param) for param in key.params))
    if any(other.key.machine != key.machine for other in heats):
        details.append(f"machine {key.machine}")
    return plain("\n".join(textwrap.wrap(key.dataset, 44) + textwrap.wrap(", ".join(details), 44)))


def panels(
    heats: list[Heat], height: float, title: str, columns: int = 0
) -> tuple[Figure, list[Axes]]:
    """A figure with a titled panel for each heat."""
    columns = columns or (2 if len(heats) == 4 else min(3, len(heats)))
    rows = math.ceil(len(heats) / columns)
    figure = Figure(figsize=(PANEL_WIDTH * columns, height * rows + 0.7), constrained_layout=True)
    figure.suptitle(plain(f"{heats[0].key.task}: {title}"), fontweight="bold")
    axes = [figure.add_subplot(rows, columns, index + 1) for index in range(len(heats))]
    for panel, heat in zip(axes, heats):
        panel.set_title(heat_title(heat, heats))
    return figure, axes


def add_notes(figure: Figure, heats: list[Heat], *more: str) -> None:
    """Says below the panels how to read the marks, and what the entries' records warn of."""
    warned: dict[str, list[str]] = {}
    for case in (case for heat in heats for case in heat.cases if not case.failure):
        names = warned.setdefault(str(case.runs[0].get("caveat", "")), [])
        if case.key.algorithm not in names:
            names.append(case.key.algorithm)
    notes = ["Medians, with the range of the repetitions.", *more]
    notes += [f"{', '.join(names)}: {caveat}." for caveat, names in warned.items() if caveat]
    width = int(figure.get_figwidth() * 17)
    figure.supxlabel(plain(textwrap.fill(" ".join(notes), width)), fontsize=7.5, color=GREY)
