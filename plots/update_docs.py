"""Rewrites what lies between `<!-- from results: KIND WORDS -->` and `<!-- end -->` in the docs,
and redraws their figures: that of docs/figures.json, and that of the papers' claims."""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from bwtlab_plots.command import draw_all
from bwtlab_plots.headlines import EXPERIMENT
from bwtlab_plots.manual import Manual
from bwtlab_plots.papers.verdict_figure import beside_the_quoted
from bwtlab_plots.spec import read_spec_file

BLOCK = re.compile(r"(<!-- from results: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def updated_pages(project: Path, manual: Manual) -> dict[Path, str]:
    def filled(block: re.Match[str]) -> str:
        kind, *words = block[2].split()
        return "\n".join([block[1], *getattr(manual, kind)(*words), "", block[3]])

    pages = [project / "README.md", *project.glob("docs/*.md")]
    return {page: BLOCK.sub(filled, page.read_text(encoding="utf-8")) for page in pages}


def main(project: Path) -> None:
    manual = Manual(project / "results")
    for path, text in updated_pages(project, manual).items():
        path.write_text(text, encoding="utf-8")
    spec = read_spec_file(json.loads((project / "docs/figures.json").read_bytes()))
    with tempfile.TemporaryDirectory() as folder:
        draw_all([project / "results" / EXPERIMENT], Path(folder), given=spec)
        for view in spec.figures:
            shutil.copy(Path(folder, f"{view.name}.png"), project / "docs")
    if figure := beside_the_quoted(manual.all_claims()):
        figure.savefig(project / "docs/claims.png", dpi=150)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
