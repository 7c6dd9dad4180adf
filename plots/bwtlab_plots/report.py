"""One HTML page that holds all tables and figures, and needs no other file."""

import base64
import html
from dataclasses import dataclass
from typing import Any, Iterable, Iterator

from .results import printable
from .tables import Table

STYLE = """
body { font: 15px/1.45 system-ui, sans-serif; max-width: 62em; margin: 2em auto; padding: 0 1em; }
h1, h2, caption, td:first-child, .facts td, li { overflow-wrap: anywhere; }
table { border-collapse: collapse; margin: 1.5em 0 0.5em; font-variant-numeric: tabular-nums; }
caption { text-align: left; font-weight: 600; padding-bottom: 0.3em; }
th, td { padding: 0.2em 0.7em; text-align: right; border-bottom: 1px solid #ddd; }
th { white-space: nowrap; }
th:first-child, td:first-child, .facts td, .facts th { text-align: left; }
ul { color: #555; font-size: 0.9em; margin: 0; }
img { max-width: 100%; vertical-align: top; margin: 1em 1em 0 0; }
"""
READING = (
    "Seconds are medians, and the spread is their range over the median. A ratio is that of "
    "geometric means, with Welch's 95% interval. Misses marked sim. are from a simulated cache. "
    "A noisy case ran beside other work. Times from different machines are never pooled.")


@dataclass
class Section:
    task: str
    tables: list[Table]
    drawings: dict[str, bytes]


def text(value: object) -> str:
    return html.escape(printable(str(value)))


def table_html(table: Table) -> Iterator[str]:
    yield '<table class="facts">' if table.is_prose else "<table>"
    yield f"<caption>{text(table.title)}</caption>"
    for number, row in enumerate(table.rows):
        tag = "td" if number else "th"
        yield "<tr>" + "".join(f"<{tag}>{text(cell)}</{tag}>" for cell in row) + "</tr>"
    yield "</table><ul>" + "".join(f"<li>{text(note)}</li>" for note in table.notes) + "</ul>"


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


def report(results: list[dict[str, Any]], sections: list[Section]) -> Iterator[str]:
    experiments = [own["experiment"] for own in results]
    title = text("bwtlab: " + ", ".join(
        dict.fromkeys(str(own.get("name", "results")) for own in experiments)))
    yield '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f"<title>{title}</title><style>{STYLE}</style></head><body><h1>{title}</h1>"
    for about in dict.fromkeys(str(own.get("description", "")) for own in experiments):
        yield f"<p>{text(about)}</p>"
    yield f"<p>{READING}</p>"
    for section in sections:
        yield f"<h2>{text(section.task)}</h2>"
        for table in section.tables:
            yield from table_html(table)
        for kind, svg in section.drawings.items():
            source = "data:image/svg+xml;base64," + base64.b64encode(svg).decode()
            yield f'<img alt="{text(section.task)}: {text(kind)}" src="{source}">'
    yield "<h2>Provenance</h2>"
    yield from facts_html("Machine", (machine for own in results for machine in own["machines"]))
    yield from facts_html("Build", (run["build"] for own in results for run in own["runs"]))
    yield "</body></html>\n"
