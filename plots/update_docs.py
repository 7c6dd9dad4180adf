"""Rewrites what lies between `<!-- from results: KIND WORDS -->` and `<!-- end -->` in the docs."""

import re
import sys
from pathlib import Path

from bwtlab_plots.manual import Manual

BLOCK = re.compile(r"(<!-- from results: (.*?) -->\n).*?(<!-- end -->)", re.DOTALL)


def updated_pages(project: Path) -> dict[Path, str]:
    manual = Manual(project / "results")

    def filled(block: re.Match[str]) -> str:
        kind, *words = block[2].split()
        return "\n".join([block[1], *getattr(manual, kind)(*words), "", block[3]])

    pages = [project / "README.md", *project.glob("docs/*.md")]
    return {page: BLOCK.sub(filled, page.read_text(encoding="utf-8")) for page in pages}


if __name__ == "__main__":
    for path, text in updated_pages(Path(sys.argv[1])).items():
        path.write_text(text, encoding="utf-8")
