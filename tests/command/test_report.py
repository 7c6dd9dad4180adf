"""Tables, the report, and what every figure must have."""

import csv
import io
import itertools
import json
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from conftest import PROJECT
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots import canvas, figures, ratios, scatter, spec, style  # noqa: E402

HOSTILE = "=<script>x</script> \\input{/x} $a_b^{ & 9% #|*[l](u) \u6f22\x07"


def record(algorithm, seconds, n=10**6, threads=1, status="ok", dataset="reads", **params):
    return {
        "task": "lcp", "algorithm": algorithm, "params": params, "threads": threads, "n": n,
        "dataset": dataset, "status": status, "reason": "why", "wall_seconds": seconds,
        "machine": "m", "peak_rss_bytes": n * (2 + len(algorithm)), "input": {"digest": str(n)},
        "phases": {"read": seconds / 4, "traverse": seconds / 2},
        "rss_over_time": {"step_seconds": seconds / 3, "bytes": [n, 3 * n, 2 * n]},
        "cache_misses": {"value": 3 * n, "n": n, "source": "simulated"},
        "build": {"commit": None, "instruction_set": "avx2"}}


def everything(dataset="reads"):
    runs = [
        record(name, jitter * n * slowness / 10**6, n, dataset=dataset)
        for name, slowness in (("wavefront", 1), ("belazzougui", 6), ("sdsl-beller2", 9))
        for n in (10**4, 10**5, 10**6) for jitter in (1, 1.1, 1.2)]
    runs += [record("wavefront", 1 / t**0.8, threads=t, dataset=dataset) for t in (2, 4)]
    runs += [record("_mine", 3 + k / 999, dataset=dataset, batch=k) for k in (10, 300, 9000)]
    return runs + [
        record("bwt2lcp", 1, n, status="ok" if n == 10**4 else "timeout", dataset=dataset)
        for n in (10**4, 10**5, 10**6)]


def write_results(bwtlab, runs):
    bwtlab.write("results.json", json.dumps({
        "schema_version": 1, "experiment": {"name": HOSTILE, "description": HOSTILE},
        "machines": [{"id": "m", "cpu": HOSTILE}], "runs": runs}))


def test_the_front_keeps_what_nothing_beats():
    points = [(1, 9), (2, 9), (2, 5), (3, 7), (8, 1), (9, 1)]
    assert scatter.pareto_front(points) == [(1, 9), (2, 5), (8, 1)]


def test_the_interval_is_that_of_compare():
    assert ratios.ratio_of([2, 2.2, 2.4], [1, 1.1, 1.2]) == pytest.approx(
        (2, 1.63, 2.46), abs=0.005)
    assert ratios.ratio_of([2], [1, 1]) == (2, None, None)


@pytest.mark.parametrize("given", [{}, {"mine-0": style.COLOURS[0]}])
def test_no_two_entries_share_a_colour_or_a_marker(given):
    names = [*style.STYLES, *(f"mine-{number}" for number in range(30))]
    looks = style.looks_of(names, given)
    assert len({look.colour for look in looks.values()}) == len(names)
    assert len({look.marker for look in looks.values()}) == len(names)
    assert all(looks[name].colour == colour for name, colour in given.items())


def drawn(runs, **fields):
    """The figures by their names."""
    style.use_style()
    view = spec.View().with_fields(spec.fields_by(spec.FIGURE)(fields))
    return {one.kind: one.draw(one.pen).figure for one in figures.plan_figures(runs, view, True)}


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].texts]


def boxes_of(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    artists = [*figure.texts, *figure.legends]
    for panel in figure.axes:
        artists += [panel.title, panel.xaxis.label, panel.yaxis.label, *panel.texts]
        for axis in (panel.xaxis, panel.yaxis):
            low, high = sorted(axis.get_view_interval())
            artists += [
                tick.label1 for tick in axis.get_major_ticks(len(axis.get_majorticklocs()))
                if low <= tick.get_loc() <= high]
    boxes = [(artist, artist.get_window_extent(renderer)) for artist in artists]
    return [(artist, box.padded(-0.5)) for artist, box in boxes if box.width > 1 and
            artist.get_visible()]


@pytest.mark.parametrize("width, inches", [("single", 3.33), ("double", 7), (5, 5)])
def test_every_kind_of_figure_fits_its_width_with_nothing_overlapping(width, inches):
    runs = everything("mutated:n=12M:copies=3:rate=0.01:length=100") + everything("reads")
    found = drawn(runs, width=width, kind="all")
    assert set(found) == {
        "throughput", "memory", "time-memory", "phases", "misses", "timeline", "scaling",
        "per-symbol", "sweep-batch", "threads"}
    for kind, figure in found.items():
        assert figure.get_figwidth() == inches and len(figure.legends) <= 1
        assert all(panel.get_xlabel() for panel in figure.axes)
        boxes = boxes_of(figure)
        for artist, box in boxes:
            assert all(figure.bbox.contains(*corner) for corner in box.corners()), (kind, artist)
        for (first, one), (second, other) in itertools.combinations(boxes, 2):
            assert not one.overlaps(other), (kind, first, second)
    assert all(bar.get_hatch() for bar in found["misses"].axes[0].patches)
    assert "bwt2lcp (\N{MULTIPLICATION SIGN} timeout at 100,000" in " ".join(
        legend_of(found["scaling"])).replace("\n", " ")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_only_the_figures_that_answer_a_race_are_drawn_by_default():
    assert list(drawn(everything())) == ["time-memory", "scaling", "sweep-batch", "threads"]
    assert list(drawn([record("a", n, n) for n in (10, 20, 40)])) == ["scaling"]


def test_the_phases_are_in_the_order_in_which_they_ran():
    runs = [
        record(name, 3) | {"phases": dict.fromkeys(phases, 1)}
        for name, phases in (("a", ["read", "write"]), ("b", ["read", "sort", "write"]))]
    assert legend_of(drawn(runs, kind="phases")["phases"]) == ["read", "sort", "write"]


def test_names_stay_text_in_every_output(bwtlab):
    write_results(bwtlab, [
        record(name, slowness * time, dataset=HOSTILE)
        for name, slowness in (("a", 1), (HOSTILE, 2)) for time in (1, 1.1, 1.2)
    ] + [record("b", 1, status="wrong", dataset=HOSTILE)])
    assert bwtlab.run("plot", ".", "-q", "--kind", "all").errors == ""
    shown = HOSTILE[:-1] + "?"
    page = Page(bwtlab.read("figures/report.html").decode())
    assert shown in page.text and "script" not in dict(page.tags)
    sources = [own["src"] for _, own in page.tags if "src" in own]
    assert len(sources) == 6 and all(source.startswith("data:image/svg") for source in sources)
    assert all(own["href"].startswith("#") for _, own in page.tags if "href" in own)
    ElementTree.fromstring(bwtlab.read("figures/lcp-memory.svg"))

    rows = list(csv.DictReader(io.StringIO(bwtlab.read("figures/tables.csv").decode())))
    assert [row["algorithm"] for row in rows] == ["a", "'" + HOSTILE, "b"]
    assert [rows[1]["median_seconds"], rows[2]["median_seconds"], rows[2]["status"]] == [
        "2.2", "", "wrong"]
    markdown = bwtlab.read("figures/tables.md").decode()
    assert r"=\<script\>x\</script\> \\input{/x} \$a\_b^{ \& 9% \#\|\*\[l\](u)" in markdown
    assert "| 2.19 | 3 | 25% | 2.00\u00d7 | 2.00\u20132.00 |" in markdown
    assert "- b: why" in markdown
    latex = bwtlab.read("figures/tables.tex").decode("ascii").replace(r"\allowbreak{}", "")
    assert r"\textbackslash{}input\{/x\} \$a\_b\textasciicircum{}\{ \& 9\% \#" in latex


@pytest.mark.parametrize("which", "xy")
@pytest.mark.parametrize("low, high", [(0.23, 8.5), (1.1, 99), (2, 250), (3, 7)])
def test_a_logarithmic_axis_has_two_numbers_or_more(which, low, high):
    panel = Figure().add_subplot(**{f"{which}lim": (low, high)})
    canvas.make_logarithmic(panel, which)
    assert sum(low <= tick <= high for tick in getattr(panel, f"get_{which}ticks")()) >= 2
