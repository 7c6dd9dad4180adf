"""The table of `bwtlab datasets describe`."""

from typing import Any

from .formats import comma_separated, markdown_lines, markdown_text, one_line
from .latex import escaped, floating_table
from .wording import decimals

# As `--format json` prints it.
Dataset = dict[str, Any]

HEADER = [
    "dataset", "n", "strings", "\N{GREEK SMALL LETTER SIGMA}", "runs", "n/r", "mean LCP",
    "longest LCP"]
LATEX_HEADER = [
    r" & & & & & & \multicolumn{2}{c@{}}{LCP} \\ \cmidrule(l){7-8}",
    r"Dataset & $n$ & strings & $\sigma$ & $r$ & $n/r$ & mean & longest \\ \midrule"]


def numbers_of(one: Dataset, in_millions: bool = False) -> list[str]:
    n, runs = (
        decimals(one[key] / 1e6, 0) if in_millions else f"{one[key]:,}" for key in ("n", "runs"))
    return [
        n, f"{one['strings']:,}", str(one["sigma"]), runs, f"{one['n'] / one['runs']:.2f}",
        f"{one['mean_lcp']:.1f}", f"{one['max_lcp']:,}"]


def as_latex(datasets: list[Dataset], is_wide: bool) -> str:
    """To fit one column, n and r are rounded to millions."""
    caption = r"The datasets. $n$ and $\sigma$ count the terminators, and $r$ the runs of the BWT."
    caption += "" if is_wide else " $n$ and $r$ are in millions."
    rows = (
        " & ".join([escaped(one["name"]), *numbers_of(one, not is_wide)]) + r" \\"
        for one in datasets)
    return floating_table(
        is_wide, rf"\caption{{{caption}}}\label{{tab:datasets}}", "footnotesize",
        6 if is_wide else 2.5, "r" * 7, "\n".join([*LATEX_HEADER, *rows]))


def dataset_table(datasets: list[Dataset], format: str, is_wide: bool) -> str:
    if format == "tex":
        return as_latex(datasets, is_wide)
    if format == "csv":
        return comma_separated([{
            "name": one_line(one["name"]), "n": one["n"], "strings": one["strings"],
            "sigma": one["sigma"], "runs": one["runs"], "n_over_r": one["n"] / one["runs"],
            "mean_lcp": one["mean_lcp"], "max_lcp": one["max_lcp"]} for one in datasets], "\n")
    rows = ([markdown_text(one["name"]), *numbers_of(one)] for one in datasets)
    return "\n".join([*markdown_lines([HEADER, *rows]), ""])
