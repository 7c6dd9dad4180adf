"""The tables in pdfLaTeX and the report in Chromium. `./run test-extra` runs these."""

import subprocess

from test_report import HOSTILE, Page, everything, record, write_results


def test_the_tables_compile_and_the_report_opens(bwtlab):
    write_results(bwtlab, everything() + [record(HOSTILE, 1, dataset=HOSTILE)])
    bwtlab.run("plot", ".")
    bwtlab.write("paper.tex", (
        r"\documentclass{article}\usepackage[T1]{fontenc}\usepackage{booktabs}"
        r"\begin{document}\input{figures/tables}\end{document}"))
    subprocess.run(
        ["pdflatex", "-halt-on-error", "-interaction=batchmode", "paper.tex"], cwd=bwtlab.folder,
        check=True)
    assert bwtlab.read("paper.pdf").startswith(b"%PDF")

    bwtlab.write("alone.html", bwtlab.read("figures/report.html"))
    page = Page(subprocess.run(
        ["chromium", "--headless", "--no-sandbox", "--disable-background-networking",
         f"--user-data-dir={bwtlab.cache}", "--dump-dom", (bwtlab.folder / "alone.html").as_uri()],
        check=True, capture_output=True, text=True, timeout=120).stdout)
    assert HOSTILE[:-1] in page.text and "script" not in dict(page.tags)
    assert sum(tag == "img" for tag, _ in page.tags) == 9
