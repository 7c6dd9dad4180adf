"""The claims beside our measurements, as tables and as a figure."""

import math
from collections import Counter
from typing import Iterator, Optional

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..bars import BESIDE
from ..formats import Table
from ..spec import WIDTHS
from ..style import GREY, Look, looks_of, plain, wrapped
from ..wording import three_digits
from .estimates import Estimate
from .verdicts import INCONCLUSIVE, BEST_FIRST, Claim

HEADER = ["Where", "The paper's claim", "Our test", "Entry and data", "Measured", "Verdict"]


def with_interval(found: Estimate) -> str:
    if found.doubt or found.low == found.high:
        return three_digits(found.value)
    return f"{three_digits(found.value)} ({three_digits(found.low)} to {three_digits(found.high)})"


def rows_of(claim: Claim) -> Iterator[list[str]]:
    test = f"{claim.size} {claim.unit}" + f"; direction: {claim.direction}" * bool(claim.direction)
    rows = [
        [f"{algorithm}, {where}", with_interval(found),
         claim.verdict_on(found) + f": {found.doubt}" * bool(found.doubt)]
        for algorithm, where, found in claim.findings]
    for algorithm in claim.unmeasured or [""] * (not rows):
        rows.append([algorithm, "", f"{INCONCLUSIVE}: not measured"])
    for at, row in enumerate(rows):
        yield [*([""] * 3 if at else [claim.place, claim.statement, test]), *row]


def tally(claims: list[Claim]) -> str:
    counts = Counter(claim.verdict for claim in claims)
    listed = ", ".join(f"{verdict}: {counts[verdict]}" for verdict in BEST_FIRST)
    return f"Of {len(claims)} claims, {listed}. A claim with several tests counts by its worst"


def claim_tables(claims: list[Claim], notes: list[str]) -> list[Table]:
    """One for each paper."""
    papers: dict[str, list[Claim]] = {}
    for claim in claims:
        papers.setdefault(claim.paper, []).append(claim)
    tables = [
        Table(paper, [HEADER, *(row for claim in own for row in rows_of(claim))], [tally(own)],
              words=len(HEADER)) for paper, own in papers.items()]
    tables[0].notes += notes
    return tables


def draw_claim(panel: Axes, claim: Claim, quoted: float, looks: dict[str, Look]) -> None:
    panel.barh(0, quoted, height=0.68, fill=False, edgecolor=GREY, linestyle="--")
    panel.annotate(f"{quoted:g}, quoted", (quoted, 0), color=GREY, style="italic", **BESIDE)
    for row, (algorithm, _, found) in enumerate(claim.findings, 1):
        panel.barh(
            row, found.value, height=0.68, color=looks[algorithm].colour,
            xerr=[[max(0, found.value - found.low)], [max(0, found.high - found.value)]],
            error_kw={"elinewidth": 0.8, "capsize": 2})
        panel.annotate(
            f"{three_digits(found.value)}, {claim.verdict_on(found)}", (max(0, found.high), row),
            **BESIDE)
    labels = ["the paper", *(f"{one.algorithm}, {one.where}" for one in claim.findings)]
    panel.set_yticks(range(len(labels)))
    panel.set_yticklabels([plain(wrapped(label, 24, 2)) for label in labels], fontsize=6.5)
    panel.tick_params(axis="y", length=0)
    panel.set_ylim(len(labels) - 0.5, -0.5)
    panel.set_xlim(0, 2.1 * max(quoted, *(one.found.high for one in claim.findings)))
    panel.locator_params(axis="x", nbins=4)
    panel.set_title(plain(wrapped(claim.statement, 34)))


def beside_the_quoted(claims: list[Claim]) -> Optional[Figure]:
    shown = [(claim, claim.quoted) for claim in claims if claim.quoted and claim.findings]
    if not shown:
        return None
    heights = [
        0.25 * (1 + max(len(claim.findings) for claim, _ in shown[at:at + 2]))
        for at in range(0, len(shown), 2)]
    figure = Figure(
        figsize=(WIDTHS["double"], sum(heights) + 0.75 * len(heights) + 0.6), layout="constrained")
    grid = figure.add_gridspec(math.ceil(len(shown) / 2), 2, height_ratios=heights)
    figure.suptitle("The papers' figures, and ours", fontweight="bold", fontsize=9)
    looks = looks_of(finding.algorithm for claim, _ in shown for finding in claim.findings)
    for at, (claim, quoted) in enumerate(shown):
        # A last panel that is alone in its row takes all of it.
        cells = grid[-1, :] if at == len(shown) - 1 and at % 2 == 0 else grid[at]
        draw_claim(figure.add_subplot(cells), claim, quoted, looks)
    figure.supxlabel(
        "Dashed and empty: quoted from the paper, or worked out from its tables; it had other data "
        "and another machine. Filled: measured.", fontsize=6.5, color=GREY)
    return figure
