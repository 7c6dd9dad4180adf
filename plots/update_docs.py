"""Rewrites what lies between `<!-- from results: KIND WORDS -->` and `<!-- end -->` in the docs,
and redraws the README's figures."""

import re
import sys
from pathlib import Path

from bwtlab_plots.manual import Manual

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
    for experiment, task in (("construction", "bwt"), ("lcp", "lcp")):
        manual.figure(experiment, task, "chrx").savefig(
            project / "docs" / f"{task}-time-memory.png")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
