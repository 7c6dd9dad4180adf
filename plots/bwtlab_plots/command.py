"""Reads the results, and saves the figures in every format, the tables and the report."""

import argparse
import json
import sys
import warnings
from pathlib import Path
from typing import Any, Iterator, NamedTuple, Optional

import matplotlib

from . import headlines, markup, papers, series
from .cases import Run, Workload, workloads_by_task, only_installed
from .dataset_table import as_latex, datasets_of
from .figures import Planned, plan_figures
from .folder import Folder
from .formats import aligned, comma_separated, markdown, one_line
from .grid_layout import latex
from .grids import grid_of
from .kinds import file_name
from .labels import require_known_names
from .latex import escaped
from .names import split_datasets
from .overlay import overlay
from .papers.their_tables import their_tables
from .papers.verdict_figure import beside_the_quoted
from .papers.verdict_tables import claim_tables
from .quantities import has_fields
from .report import Picture, Section, report
from .results import Results, ResultsError, read_all, runs_of
from .rows import rows_of
from .selection import rated_workloads, require_baseline, select_workloads
from .spec import FIGURE, WIDTHS, Spec, View, at, fields_by, read_spec, read_spec_file
from .speedups import commands, definitions, speedup_table
from .style import use_style
from .summary import summary_of
from .tables import report_table


def claim_sections(results: list[Results], folder: Folder, prints: bool) -> Iterator[Section]:
    """One for each machine that ran the papers' experiments."""
    runs = runs_of(results, papers.EXPERIMENTS)
    machines = dict.fromkeys(run["machine"] for run in runs)
    for machine in machines:
        name = file_name(f"claims-{machine}" if len(machines) > 1 else "claims")
        name = folder.free_name(name, ".pdf")
        tasks = workloads_by_task(run for run in runs if run["machine"] == machine)
        found = papers.claims_of(tasks)
        theirs, verdicts = their_tables(tasks), claim_tables(found, papers.failures_in(tasks))
        if prints:
            tallies = (f"{table.title}. {table.notes[0]}\n" for table in verdicts)
            texts = (aligned(table) + "\n" for table in theirs)
            print(*texts, *tallies, f"Verdicts: {folder.path / name}.md\n", sep="")
        section = Section(name, theirs + verdicts)
        if figure := beside_the_quoted(found):
            section.pictures.append(Picture("The papers' figures", folder.save(figure, name)))
        folder.write_text(f"{name}.md", markdown(section.tables))
        yield section


def spec_of_experiments(results: list[Results]) -> Spec:
    joined = Spec()
    for own in results:
        spec = at("the experiment of these results", read_spec, own["experiment"])
        joined.style = joined.style if spec.style == View() else spec.style
        joined.figures += [view for view in spec.figures if view not in joined.figures]
        joined.tables += [view for view in spec.tables if view not in joined.tables]
    return joined


def plan_listed(runs: list[Run], views: list[View], strict: bool) -> list[Planned]:
    planned: dict[str, Planned] = {}
    for place, view in enumerate(views):
        for one in at(f"figures[{place}]", lambda own: plan_figures(runs, own, strict), view):
            name = f"{one.name}-{place + 1}" if one.name in planned else one.name
            planned[name] = one._replace(name=name)
    return list(planned.values())


def draw(planned: Planned, folder: Folder) -> Picture:
    drawing = planned.draw(planned.pen)
    bare = planned.pen.view.bare
    if bare:
        folder.write_text(f"{planned.name}.caption.txt", one_line(drawing.caption) + "\n")
        folder.write_text(f"{planned.name}.caption.tex", escaped(drawing.caption) + "%\n")
    svg = folder.save(drawing.figure, planned.name)
    # With one marked label all figures get this form, so that those of a paper match.
    if markup.sources:
        source, graphics = overlay(drawing, f"{planned.name}.graphics.pdf")
        folder.write_text(f"{planned.name}.figure.tex", source)
        folder.write(f"{planned.name}.graphics.pdf", graphics)
    return Picture(f"{planned.task}: {planned.kind}", svg, drawing.caption * bare)


def write_grids(
    runs: list[Run], view: View, strict: bool, folder: Folder, numbers: list[str]
) -> Iterator[str]:
    """One for each task, or one of the datasets. Their speed-ups are added to `numbers`."""
    tasks = select_workloads(runs, view, strict)
    if view.kind and tasks:
        name = folder.free_name(view.name or "datasets", ".tex")
        inputs = [own for workloads in tasks.values() for own in series.largest_sizes(workloads)]
        folder.write_text(f"{name}.tex", text := as_latex(
            datasets_of(inputs, view.dataset_of), (view.width or 0) > 1.5 * WIDTHS["single"],
            view.caption, view.label or f"tab:{name}", any(
                own.cases[0].runs[0]["input"].get("strings") != 1 for own in inputs)))
        yield text
        return
    for task, workloads in tasks.items():
        if not strict and not has_fields(view.cells, workloads):
            continue
        name = file_name(f"{view.name}-{task}" if view.name else f"{task}-table")
        name = view.name if view.name and len(tasks) == 1 else name
        name = folder.free_name(name, ".tex")
        label = view.label if view.label and len(tasks) == 1 else f"tab:{name}"
        shown = workloads if view.n else series.largest_sizes(workloads) or workloads
        text = latex(grid_of(shown, view), label, view.width or WIDTHS["single"])
        numbers += definitions(name, shown)
        folder.write_text(f"{name}.tex", text)
        yield text


def main_picture(pictures: list[tuple[Planned, Picture]]) -> Optional[Picture]:
    ranked = sorted(pictures, key=lambda one: (
        not one[0].pen.view.main, one[0].kind not in ("speedup", "size-time", "time-memory")))
    return ranked[0][1] if ranked else None


class Plan(NamedTuple):
    results: list[Results]
    flags: dict[str, Any]
    spec: Spec
    whole: View
    tasks: dict[str, list[Workload]]
    planned: list[Planned]
    # Whether a spec chose the figures.
    is_listed: bool


def plan_all(places: list[Path], flags: dict[str, Any], given: Optional[Spec]) -> Plan:
    """`flags` are fields of a view, and go before those of any spec."""
    results = read_all(places)
    all_runs = [run for own in results for run in own["runs"]]
    if "datasets" in flags:
        flags = flags | {"datasets": tuple(split_datasets(flags["datasets"], all_runs))}
    spec = given or spec_of_experiments(results)
    whole = spec.style.with_fields(flags)
    if whole.selects and not given:
        spec = Spec()
    tasks = rated_workloads(all_runs, whole)
    for view in [whole, *spec.figures, *spec.tables] if given or "baseline" in flags else []:
        require_baseline(all_runs, view.with_fields(flags))
    require_known_names(
        flags, all_runs, [whole, *(own.with_fields(flags) for own in spec.figures + spec.tables)])
    # An experiment may have been run in part, so what its lists lack is no mistake.
    listed = plan_listed(
        all_runs, [view.with_fields(flags) for view in spec.figures], given is not None)
    planned = listed or plan_figures(all_runs, whole, True)
    return Plan(results, flags, spec, whole, tasks, planned, bool(listed))


def draw_all(
    places: list[Path], path: Path, flags: Optional[dict[str, Any]] = None,
    given: Optional[Spec] = None, prints_tables: bool = False, quiet: bool = True,
) -> int:
    """Returns how many figures it drew."""
    results, flags, spec, whole, tasks, planned, listed = plan_all(places, flags or {}, given)
    all_runs = [run for own in results for run in own["runs"]]
    strict = given is not None
    folder = Folder(path)
    # Written last, but no table may take its name.
    folder.write_text("tables.tex", "")
    numbers: list[str] = []

    def tables_of(view: View, strict: bool = strict) -> list[str]:
        return list(write_grids(all_runs, view, strict, folder, numbers))

    grids = [
        text for place, view in enumerate(spec.tables) for text in at(
            f"tables[{place}]", tables_of, view.with_fields(flags | {"kind": view.kind}))
    ] or tables_of(whole.with_fields({"kind": ()}), True)
    if numbers:
        folder.write_text(f"{folder.free_name('commands', '.tex')}.tex", commands(results, numbers))
    # Whatever the user's matplotlibrc says, the same results give the same figures.
    matplotlib.rcdefaults()
    use_style()
    # A letter that the font lacks is drawn as a box, which says as much.
    warnings.filterwarnings("ignore", "Glyph .* missing from")
    pictures = [(one, draw(one, folder)) for one in planned]
    first = main_picture(pictures)
    others = [(one, picture) for one, picture in pictures if picture is not first]
    sections = [Section("Figures", [], [own for _, own in others])] * bool(listed and others)
    listings = len(sections)
    sections += [] if whole.selects else claim_sections(results, folder, prints_tables)
    details = []
    for task, workloads in tasks.items():
        present = only_installed(workloads)
        details.append(Section(
            whole.called(task), [
                report_table(workload, present, whole.labels) for workload in present],
            [picture for one, picture in others if one.task == task and not listed]))
    summary = summary_of(tasks, whole.labels)
    folder.write_text("tables.md", markdown([table for own in details for table in own.tables]))
    speedups = [table for own in tasks.values() for table in speedup_table(own, whole.labels)]
    leading = speedups + ([] if whole.selects else headlines.tables_for(results))
    folder.write_text("summary.md", markdown([summary, *leading]))
    folder.write_text("tables.tex", "\n".join(grids))
    folder.write_text("tables.csv", comma_separated(
        list(rows_of(tasks, whole.colours, whole.markers))))
    folder.write_text("report.html", "\n".join(
        report(results, summary, leading, first, sections + details)))
    folder.commit(keeps_others=whole.selects or strict)
    if "baseline" in flags and not quiet:
        print(*map(aligned, speedups), sep="\n", end="")
    return len(pictures) + sum(len(own.pictures) for own in sections[listings:])


def parse(arguments: list[str]) -> argparse.Namespace:
    """The command has read the flags and the spec's file, and passes both on as JSON."""
    parser = argparse.ArgumentParser(prog="bwtlab plot")
    parser.add_argument("places", nargs="*", type=Path, help="with none, the spec is only checked")
    parser.add_argument("--output", default="")
    parser.add_argument("--flags", type=json.loads, default={})
    parser.add_argument("--spec", type=json.loads)
    parser.add_argument("--spec-name", default="")
    parser.add_argument("--quiet", action="store_true")
    parser.add_argument("--print-tables", action="store_true")
    return parser.parse_args(arguments)


def main(arguments: list[str]) -> int:
    options = parse(arguments)
    try:
        flags = fields_by(FIGURE)(options.flags)
    except ResultsError as error:
        print(f"bwtlab: {error}", file=sys.stderr)
        return 2
    try:
        spec = None if options.spec is None else at(options.spec_name, read_spec_file, options.spec)
        if not options.places:
            return 0
        first = options.places[0]
        folder = Path(options.output or (first if first.is_dir() else first.parent) / "figures")
        count = draw_all(options.places, folder, flags, spec, options.print_tables, options.quiet)
    except ResultsError as error:
        print(f"bwtlab: {error}", file=sys.stderr)
        return 1
    except OSError as error:
        print(f"bwtlab: {folder}: cannot write: {error.strerror}", file=sys.stderr)
        return 1
    if not options.quiet:
        print(
            f"Figures: {folder} ({count}, each as PNG, PDF and SVG), with tables and report.html",
            file=sys.stderr)
    return 0
