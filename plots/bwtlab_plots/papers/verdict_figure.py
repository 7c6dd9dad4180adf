"""Our measurements as multiples of the figures that the papers give."""

from typing import Optional

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..spec import WIDTHS
from ..style import COLOURS, GREY, plain, wrapped
from ..wording import TIMES
from .lookup import symbols
from .verdicts import Claim, Finding

JUDGE = {"color": COLOURS[1], "marker": "o", "markersize": 4, "linestyle": ""}
BESIDE = JUDGE | {"color": COLOURS[0], "marker": "D", "markersize": 3.5, "fillstyle": "none"}
PASSING = "#DDEBD5"


def tested(claim: Claim) -> list[Finding]:
    """The judges first."""
    return sorted(
        (one for one in claim.findings if not one.found.doubt and one.found.low > 0),
        key=lambda one: not claim.counts(one))


def draw_row(panel: Axes, row: int, claim: Claim, quoted: float, reach: float) -> None:
    if claim.size:
        low, high = max(claim.size.low / quoted, 1 / reach), min(claim.size.high / quoted, reach)
        panel.barh(row, high - low, 0.86, low, color=PASSING)
    findings = tested(claim)
    for at, one in enumerate(findings):
        value, low, high = (own / quoted for own in one.found[:3])
        panel.errorbar(
            value, row + 0.8 * ((at + 0.5) / len(findings) - 0.5), elinewidth=0.8,
            xerr=[[max(0, value - low)], [max(0, high - value)]],
            **(JUDGE if claim.counts(one) else BESIDE))
    largest = max(one.sizes[-1] for one in findings)
    panel.annotate(
        f"{claim.verdict}\nn up to {symbols(largest)}", (1.02, row), va="center",
        xycoords=panel.get_yaxis_transform())


def beside_the_quoted(claims: list[Claim]) -> Optional[Figure]:
    shown = [(claim, claim.quoted) for claim in claims if claim.quoted and tested(claim)]
    if not shown:
        return None
    shares = [one.found.value / quoted for claim, quoted in shown for one in tested(claim)]
    reach = 1.25 * max(2, *shares, *(1 / share for share in shares))
    figure = Figure(figsize=(WIDTHS["double"], 0.4 * len(shown) + 1.4), layout="constrained")
    figure.suptitle("Our measurements against the papers' figures", fontweight="bold", fontsize=9)
    panel = figure.add_subplot(xscale="log")
    for row, (claim, quoted) in enumerate(shown):
        draw_row(panel, row, claim, quoted, reach)
        panel.axhline(row + 0.5, color="#E4E4E4", linewidth=0.6)
    panel.axvline(1, color=GREY, linewidth=0.8, zorder=1.5)
    ticks = [2.0**power for power in range(-6, 7) if 1 / reach <= 2.0**power <= reach]
    panel.set_xticks(ticks, [f"{own:g}{TIMES}" if own >= 1 else f"1/{1 / own:g}" for own in ticks])
    panel.set_xticks([], minor=True)
    panel.set_yticks(range(len(shown)), [plain(wrapped(own.statement, 44)) for own, _ in shown])
    panel.tick_params(axis="y", length=0)
    panel.set(xlim=(1 / reach, reach), ylim=(len(shown) - 0.5, -0.5))
    left_out = sum(bool(claim.quoted) for claim in claims) - len(shown)
    panel.set_xlabel(
        "measured / quoted, for each input"
        + f"\n{left_out} more figures could not be tested by these runs" * bool(left_out))
    panel.legend(
        [Line2D([], [], **JUDGE), Line2D([], [], **BESIDE), Patch(color=PASSING)],
        ["the authors' program", "our version", "passes the test"], loc="lower right",
        bbox_to_anchor=(1, 1), ncol=3, frameon=False, handletextpad=0.4, columnspacing=1)
    return figure
