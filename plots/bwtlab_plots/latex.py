"""Text and tables for pdfLaTeX. A table needs the package booktabs."""

import functools
import re
import unicodedata
from pathlib import Path

from .formats import one_line

# Widths are estimated. If that was too little and graphicx is there, this shrinks the table.
SHRINK = (
    r"\ifdim\wd0>\linewidth\ifdefined\resizebox\sbox0{\resizebox{\linewidth}{!}{\usebox0}}\fi\fi"
    r"\usebox0")


@functools.cache
def spellings() -> dict[str, str]:
    lines = Path(__file__).with_name("latex_letters.txt").read_text(encoding="utf-8").splitlines()
    rules = (line.split("\t") for line in lines if "\t" in line)
    return {letter: how.replace("@", letter) for letters, how in rules for letter in letters}


def spelled(letter: str) -> str:
    """A letter that pdfLaTeX has no font for becomes its number."""
    return spellings().get(letter, letter if letter.isascii() else f"U+{ord(letter):04X}")


def escaped(text: str) -> str:
    """A long word, such as a generator's name, may be broken after a mark or every 12 letters."""
    def word(found: re.Match[str]) -> str:
        pieces = re.findall(r".{0,11}?[:_/=-]|.{1,12}", found[0]) if len(found[0]) > 14 else [
            found[0]]
        return r"\allowbreak{}".join("".join(map(spelled, piece)) for piece in pieces)

    whole = unicodedata.normalize("NFC", one_line(text))
    return re.sub(r"\S+", word, whole.replace("\N{NO-BREAK SPACE}", " "))


def floating_table(
    is_wide: bool, caption: str, size: str, gap: float, columns: str, body: str
) -> str:
    """`caption` is the whole command, and `gap` half the space between columns, in points. A wide
    table spans both columns of a page."""
    kind = "table*" if is_wide else "table"
    return "\n".join([
        rf"\begin{{{kind}}}[tbp]", caption,
        rf"\centering\{size}\setlength{{\tabcolsep}}{{{gap:g}pt}}\smallskip",
        rf"\sbox0{{\begin{{tabular}}{{@{{}}l{columns}@{{}}}}", r"\toprule", body, r"\bottomrule",
        r"\end{tabular}}%", SHRINK, rf"\end{{{kind}}}", ""])
