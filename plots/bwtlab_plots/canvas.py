"""The page of a figure: panels side by side on shared axes, one legend, a title and footnotes."""

import math
import textwrap
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional, Sequence

from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from .cases import Workload, format_number
from .markup import unmarked
from .quantities import Quantity, title_of
from .spec import WIDTHS, View
from .style import GREY, Look, all_markers, line_of, plain, wrapped
from .wording import split_details, warnings_of

NARROWEST_PANEL = 1.6
MOST_COLUMNS = 4
SPREADS = "Times are geometric means, and their bars are 95% intervals"


class Pen(NamedTuple):
    """What every kind of figure is drawn with."""

    view: View
    looks: dict[str, Look]
    # The labels of the names that were chosen. A figure tells which it lacks.
    entries: dict[str, str] = {}

    def title_of(self, shown: Quantity, workload: Workload) -> str:
        return self.view.called(shown.name, self.view.called(title_of(shown, workload)))


@dataclass
class Drawing:
    figure: Figure
    # The title and the footnotes, whether or not they are in the picture.
    caption: str
    # For each text as it is drawn, the text with its marked labels.
    sources: dict[str, str]


def row_lengths(panels: int, most_columns: int) -> list[int]:
    """Splits the panels into even rows. A shorter row is stretched, so that no hole is left."""
    rows = math.ceil(panels / most_columns)
    return [panels // rows + (row < panels % rows) for row in range(rows)]


def short(value: float) -> str:
    for unit, letter in ((1e9, "G"), (1e6, "M"), (1e3, "K")):
        if value >= unit and value % (unit / 10) == 0:
            return f"{value / unit:g}{letter}"
    return format_number(value)


def make_logarithmic(panel: Axes, which: str) -> None:
    """With ticks written as 0.5, 1, 2, 5. Call it once all that shares the axis is drawn."""
    panel.set(**{f"{which}scale": "log"})
    axis = getattr(panel, f"{which}axis")
    low, high = sorted(axis.get_view_interval())
    # Numbers side by side need more room than numbers above each other.
    dense, sparse = (1.5, 30) if which == "x" else (3, 300)
    subs = range(1, 10) if high < dense * low else (1, 2, 5) if high < sparse * low else (1,)
    if which == "y" and dense * low <= high < 10 * low:
        subs = (1, 2, 3, 5, 7)
    # Less than two decades may hold only one power of ten.
    if sparse * low <= high < 100 * low:
        subs = (1, 3)
    axis.set_major_locator(LogLocator(subs=tuple(subs), numticks=5 if which == "x" else 9))
    axis.set_major_formatter(FuncFormatter(lambda value, _: short(float(f"{value:.6g}"))))
    axis.set_minor_formatter(NullFormatter())


class Canvas:
    """`panels[q][h]` shows quantity q of workload h. Panels of one quantity share their axes."""

    def __init__(
        self, pen: Pen, workloads: list[Workload], title: str, height: float = 1.9,
        quantities: int = 1, with_n: bool = True, share: str = "xy", margin: float = 0,
    ) -> None:
        """`margin` is what the labels at the left take beyond the usual, in inches."""
        view = pen.view
        self.pen, self.workloads = pen, workloads
        self._title = view.title or f"{view.called(workloads[0].key.task)}: {title}"
        self._width = view.width or WIDTHS[
            "single" if len(workloads) * quantities == 1 else "double"]
        fitting = max(1, int((self._width - margin) / (NARROWEST_PANEL - margin / 2)))
        most = view.columns or min(MOST_COLUMNS, fitting)
        self._shared, details = split_details(workloads, with_n)
        if len(workloads) == 1:
            # Its quantities stand side by side, and its name is said once.
            self._shared.insert(0, view.dataset_of(workloads[0]))
            lengths = row_lengths(quantities, most)
        else:
            lengths = row_lengths(len(workloads), most) * quantities
        self._height = view.height or height * len(lengths)
        self.panel_width = (self._width - margin) / max(lengths)
        self.figure = Figure(figsize=(self._width, self._height), layout="constrained")
        self._legend: dict[str, Artist] = {}
        self._settings: dict[str, list[str]] = {}
        self._markers: dict[str, Any] = {}
        self._sources: dict[str, str] = {}
        self.shown: set[str] = set()
        self._first_in_row: list[Axes] = []
        self.panels = self._add_panels(lengths, share)
        for own in self.panels if len(workloads) > 1 else []:
            for panel, workload, more in zip(own, workloads, details):
                parts = (view.dataset_of(workload), ", ".join(more))
                letters = int(14 * (self.panel_width - 0.2))
                panel.set_title(self.text("\n".join(wrapped(own, letters) for own in parts if own)))

    def text(self, source: str) -> str:
        """What matplotlib is given for it."""
        self._sources[drawn := plain(source)] = source
        return drawn

    def _add_panels(self, lengths: list[int], share: str) -> list[list[Axes]]:
        cells = math.lcm(*lengths)
        grid = self.figure.add_gridspec(len(lengths), cells)
        panels: list[list[Axes]] = []
        for row, length in enumerate(lengths):
            for at in range(length):
                if not panels or len(panels[-1]) == len(self.workloads):
                    panels.append([])
                first = panels[-1][0] if panels[-1] else None
                panel = self.figure.add_subplot(
                    grid[row, at * cells // length:(at + 1) * cells // length],
                    **{f"share{which}": first for which in share})
                if at == 0 or first is None:
                    self._first_in_row.append(panel)
                elif "y" in share:
                    panel.tick_params(labelleft=False)
                panels[-1].append(panel)
        return panels

    def look(self, name: str, label: str) -> dict[str, Any]:
        """For a line. The same label looks the same in every panel. The cases of one name share
        its colour: the second is hollow, and further ones have markers of their own."""
        self.shown.add(name)
        settings = self._settings.setdefault(name, [])
        colour, marker = self.pen.looks[name]
        if label not in settings:
            taken = [*(look.marker for look in self.pen.looks.values()), *self._markers.values()]
            self._markers[label] = marker if len(settings) < 2 else next(
                own for own in all_markers() if own not in taken)
            settings.append(label)
        marker = self._markers[label]
        return {
            "color": colour, "marker": marker, "markersize": 7 if marker == "*" else 5,
            "linewidth": 1, "fillstyle": "none" if settings.index(label) == 1 else "full",
            "linestyle": line_of(settings.index(label))}

    def add_to_legend(self, label: str, handle: Artist) -> None:
        self._legend.setdefault(label, handle)

    def label_axes(self, panels: Sequence[Axes], x: str, y: str = "") -> None:
        row_height = self._height / panels[0].get_gridspec().nrows
        for panel in panels:
            panel.set_xlabel(self.text(wrapped(x, int(15 * (self.panel_width - 0.2)))))
            if panel in self._first_in_row:
                panel.set_ylabel(self.text(wrapped(y, max(10, int(14 * (row_height - 0.2))))))
            panel.grid(axis="both" if y else "x")

    def scale(self, panels: Sequence[Axes], which: str, is_logarithmic: bool) -> None:
        """The view's own scale goes first. An axis with a value of 0 or less stays linear."""
        wanted = getattr(self.pen.view, f"{which}_scale")
        least = min(getattr(panel.dataLim, f"{which}min") for panel in panels)
        for panel in panels:
            if (wanted == "log" or is_logarithmic and not wanted) and least > 0:
                make_logarithmic(panel, which)
                continue
            panel.locator_params(axis=which, nbins=4 if which == "x" else 5)
            if least >= 0:
                most = max(getattr(own.dataLim, f"{which}max") for own in panels)
                panel.set(**{f"{which}lim": (0, 1.1 * most if 0 < most < math.inf else 1)})

    def _draw_legend(self) -> Optional[Artist]:
        """In as many columns as fit."""
        if not self._legend:
            return None
        renderer = FigureCanvasAgg(self.figure).get_renderer()
        labels = [self.text(wrapped(label, int(14 * self._width))) for label in self._legend]
        for columns in dict.fromkeys(
                math.ceil(len(labels) / rows) for rows in range(1, len(labels) + 1)):
            legend = self.figure.legend(
                list(self._legend.values()), labels, loc="lower center", ncol=columns,
                frameon=False, fontsize=7, columnspacing=1, handletextpad=0.4, borderaxespad=0)
            if legend.get_window_extent(renderer).width <= self.figure.bbox.width or columns == 1:
                break
            legend.remove()
        return legend

    def _inches_of(self, artist: Optional[Artist]) -> float:
        renderer = FigureCanvasAgg(self.figure).get_renderer()
        pixels = float(artist.get_window_extent(renderer).height) if artist else 0
        return pixels and pixels / float(self.figure.dpi) + 0.04

    def finish(self, *more: str, summary: str = SPREADS) -> Drawing:
        """The notes say how to read the marks, and what the entries' records warn of."""
        view, figure = self.pen.view, self.figure
        left_out = ", ".join(
            label for name, label in self.pen.entries.items() if name not in self.shown)
        notes = " ".join(note.rstrip(".") + "." for note in (
            view.caption, ", ".join(self._shared), summary, *more,
            left_out and f"Left out, with no values for this figure: {left_out}",
            *warnings_of(self.workloads, view.labels)) if note)
        title = footnote = None
        if not view.bare:
            title = figure.text(
                0.5, 1, self.text(wrapped(self._title, int(12 * self._width))), ha="center",
                va="top", fontweight="bold", fontsize=9)
            footnote = figure.text(
                0.5, 0, self.text("\n".join(textwrap.wrap(unmarked(notes), int(18 * self._width)))),
                ha="center", va="bottom", fontsize=6.5, color=GREY)
        legend = self._draw_legend()
        above, below, key = map(self._inches_of, (title, footnote, legend))
        height = self._height + above + below + key
        figure.set_figheight(height)
        if title and footnote:
            title.set_y(1 - 0.03 / height)
            footnote.set_y(0.02 / height)
        if legend:
            legend.set_bbox_to_anchor((0.5, below / height))
        figure.get_layout_engine().set(rect=(0, (below + key) / height, 1, self._height / height))
        return Drawing(figure, f"{self._title.rstrip('.')}. {notes}", self._sources)
