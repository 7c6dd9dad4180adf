"""One HTML page that needs no other file: the answer first, then contents, details and method."""

import base64
import html
from dataclasses import dataclass, field
from typing import Any, Iterable, Iterator, NamedTuple, Optional

from .formats import Table, printable

STYLE = """
body { font: 15px/1.4 system-ui, sans-serif; max-width: 78em; margin: 1em auto; padding: 0 1.5em; }
h1 { font-size: 1.5em; margin: 0; }
h1 + p { margin: 0.2em 0 0.6em; }
h1, h2, caption, .facts td, li, figcaption { overflow-wrap: anywhere; }
.wide { overflow-x: auto; }
table { border-collapse: collapse; margin: 1.5em 0 0.5em; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding-bottom: 0.3em; }
th, td { padding: 0.15em 0.7em; text-align: right; border-bottom: 1px solid #ddd; }
th { white-space: nowrap; }
th:first-child, td:first-child, .facts td, .facts th { text-align: left; }
.notes { color: #555; font-size: 0.9em; margin: 0; }
figure { display: inline-block; vertical-align: top; margin: 1em 1em 0 0; max-width: 100%; }
figcaption { color: #555; font-size: 0.85em; width: 0; min-width: 100%; }
img { max-width: 100%; }
#summary table { margin-top: 0; width: 100%; font-size: 0.93em; }
#summary caption { display: none; }
#summary td:nth-child(3) { font-weight: 600; }
#summary td { overflow-wrap: normal; }
#summary .beside { display: flex; flex-wrap: wrap; gap: 0 1em; align-items: flex-start; }
#summary .beside figure { margin-top: 0.3em; }
#summary .beside .notes { flex: 1 1 18em; margin-top: 0.8em; }
#summary img { max-height: 52vh; }
"""
METHOD = (
    "Each run is a fresh process, timed from opening its input to its finished output. Rivals take "
    "turns, and every answer is checked afterwards unless it is marked unchecked.",
    "Seconds are geometric means of the runs. The column within, like the bars of a time in a "
    "figure, shows the mean's 95% interval. Bars of other quantities show their range. "
    "A ratio compares entries with the same number of threads. Its 95% interval is from the "
    "rounds in which both ran. Entries that did not take turns are marked unpaired, and their "
    "interval is wider. Memory is the median peak of the whole process.",
    "The summary shows the largest input on which rivals met. It counts how many of its races "
    "in that task the winner won. A lead is within noise if its interval holds 1.",
    "Misses marked sim. are from a simulated cache. A noisy case ran beside other work, or its "
    "times differ by over 20%. Times from different machines are never pooled.")


class Picture(NamedTuple):
    description: str
    svg: bytes
    # Empty if the picture holds it.
    caption: str = ""


@dataclass
class Section:
    title: str
    tables: list[Table] = field(default_factory=list)
    pictures: list[Picture] = field(default_factory=list)


def text(value: object) -> str:
    return html.escape(printable(str(value)))


def notes_html(notes: list[str]) -> str:
    return '<ul class="notes">' + "".join(f"<li>{text(note)}</li>" for note in notes) + "</ul>"


def table_html(table: Table) -> Iterator[str]:
    yield '<div class="wide">' + ('<table class="facts">' if table.words > 2 else "<table>")
    yield f"<caption>{text(table.title)}</caption>"
    for number, row in enumerate(table.rows):
        tag = "td" if number else "th"
        yield "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in row) + "</tr>"
    yield "</table></div>"


def picture_html(picture: Picture) -> str:
    source = "data:image/svg+xml;base64," + base64.b64encode(picture.svg).decode()
    caption = f"<figcaption>{text(picture.caption)}</figcaption>" * bool(picture.caption)
    return f'<figure><img alt="{text(picture.description)}" src="{source}">{caption}</figure>'


def facts_html(kind: str, described: Iterable[dict[str, Any]]) -> Iterator[str]:
    def flat(value: object) -> str:
        if isinstance(value, dict):
            return ", ".join(f"{name} {own}" for name, own in value.items())
        return "not known" if value is None else str(value)

    for facts in {repr(own): own for own in described}.values():
        yield f'<table class="facts"><caption>{kind}</caption>'
        for name, value in facts.items():
            yield f"<tr><th>{text(name)}</th><td>{text(flat(value))}</td></tr>"
        yield "</table>"


def report(
    results: list[dict[str, Any]], summary: Table, leading: list[Table], main: Optional[Picture],
    sections: list[Section],
) -> Iterator[str]:
    experiments = [own["experiment"] for own in results]
    title = text("bwtlab: " + ", ".join(
        dict.fromkeys(str(own.get("name", "results")) for own in experiments)))
    yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{title}</title><style>{STYLE}</style></head><body><h1>{title}</h1>"
    for about in dict.fromkeys(str(own.get("description", "")) for own in experiments):
        yield f"<p>{text(about)}</p>"
    yield '<section id="summary">'
    yield from table_html(summary)
    yield '<div class="beside">' + (picture_html(main) if main else "")
    yield notes_html(summary.notes or ["Nothing failed, and nothing was missing."])
    yield "</div></section>"
    for table in leading:
        yield from table_html(table)
        yield notes_html(table.notes)
    yield "<nav><h2>Contents</h2><ol>"
    for at, name in enumerate([*(section.title for section in sections), "Method"]):
        yield f'<li><a href="#part-{at}">{text(name)}</a></li>'
    yield "</ol></nav>"
    for at, section in enumerate(sections):
        yield f'<h2 id="part-{at}">{text(section.title)}</h2>'
        yield from map(picture_html, section.pictures)
        for table in section.tables:
            yield from table_html(table)
            yield notes_html(table.notes)
    yield f'<h2 id="part-{len(sections)}">Method</h2>'
    yield from (f"<p>{paragraph}</p>" for paragraph in METHOD)
    yield from facts_html("Machine", (machine for own in results for machine in own["machines"]))
    yield from facts_html("Build", (run["build"] for own in results for run in own["runs"]))
    yield "</body></html>\n"
