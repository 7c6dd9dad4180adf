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

sys.path.insert(0, str(PROJECT / "plots"))
from bwtlab_plots import command, ratios, results, style, time_memory  # noqa: E402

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
    assert time_memory.pareto_front(points) == [(1, 9), (2, 5), (8, 1)]


def test_the_interval_is_that_of_compare():
    assert ratios.ratio_of([2, 2.2, 2.4], [1, 1.1, 1.2]) == pytest.approx(
        (2, 1.63, 2.46), abs=0.005)
    assert ratios.ratio_of([2], [1, 1]) == (2, None, None)


def test_no_other_algorithm_looks_like_one_of_ours():
    ours = {style.look_of(name) for name in style.STYLES}
    assert not ours & {style.look_of(f"mine-{number}") for number in range(200)}


def boxes_of(figure):
    renderer = FigureCanvasAgg(figure).get_renderer()
    figure.draw(renderer)
    artists = list(figure.texts)
    for panel in figure.axes:
        artists += [panel.title, panel.xaxis.label, panel.yaxis.label, *panel.texts]
        artists += filter(None, [panel.get_legend()])
        for axis in (panel.xaxis, panel.yaxis):
            low, high = sorted(axis.get_view_interval())
            artists += [
                tick.label1 for tick in axis.get_major_ticks(len(axis.get_majorticklocs()))
                if low <= tick.get_loc() <= high]
    boxes = [(artist, artist.get_window_extent(renderer)) for artist in artists]
    return [(artist, box.padded(-0.5)) for artist, box in boxes if box.width > 1]


def test_every_kind_of_figure_fits_its_columns_with_nothing_overlapping():
    style.use_style()
    runs = everything("mutated:n=12M:copies=3:rate=0.01:length=100")
    figures = dict(command.figures_of(results.heats_by_task(runs)["lcp"], []))
    assert set(figures) == {
        "throughput", "memory", "time-memory", "phases", "misses", "timeline", "scaling",
        "per-symbol", "sweep-batch", "threads"}
    for kind, figure in figures.items():
        assert figure.get_figwidth() in (3.5, 7)
        assert all(panel.get_xlabel() for panel in figure.axes)
        boxes = boxes_of(figure)
        for artist, box in boxes:
            assert all(figure.bbox.contains(*corner) for corner in box.corners()), (kind, artist)
        for (first, one), (second, other) in itertools.combinations(boxes, 2):
            assert not one.overlaps(other), (kind, first, second)
    assert all(bar.get_hatch() for bar in figures["misses"].axes[0].patches)
    legend = [text.get_text() for text in figures["scaling"].axes[0].get_legend().texts]
    assert "bwt2lcp (\N{MULTIPLICATION SIGN} timeout at 100,000)" in legend


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_names_stay_text_in_every_output(bwtlab):
    write_results(bwtlab, [
        record(name, slowness * time, dataset=HOSTILE)
        for name, slowness in (("a", 1), (HOSTILE, 2)) for time in (1, 1.1, 1.2)
    ] + [record("b", 1, status="wrong", dataset=HOSTILE)])
    assert bwtlab.run("plot", ".", "-q").errors == ""
    shown = HOSTILE[:-1] + "?"
    page = Page(bwtlab.read("figures/report.html").decode())
    assert shown in page.text and "script" not in dict(page.tags)
    sources = [
        own.get("src", own.get("href")) for _, own in page.tags if {"src", "href"} & set(own)]
    assert len(sources) == 6 and all(source.startswith("data:image/svg") for source in sources)
    ElementTree.fromstring(bwtlab.read("figures/lcp-memory.svg"))

    rows = list(csv.DictReader(io.StringIO(bwtlab.read("figures/tables.csv").decode())))
    assert [row["algorithm"] for row in rows] == ["a", "'" + HOSTILE, "b"]
    assert [rows[1]["median_seconds"], rows[2]["median_seconds"], rows[2]["status"]] == [
        "2.2", "", "wrong"]
    markdown = bwtlab.read("figures/tables.md").decode()
    assert r"=\<script\>x\</script\> \\input{/x} \$a\_b^{ \& 9% \#\|\*\[l\](u)" in markdown
    assert "| 2.20 | 18% | 2.00\u00d7 | 1.63\u20132.46 |" in markdown and "- b: why" in markdown
    latex = bwtlab.read("figures/tables.tex").decode("ascii")
    assert r"\textbackslash{}input\{/x\} \$a\_b\textasciicircum{}\{ \& 9\% \#" in latex
