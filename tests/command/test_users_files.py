"""The harness replaces only what it wrote, and shows a user's data to nobody."""

import os

import pytest
from test_chosen_figures import RACE
from test_report import write_results

ONE_RUN = ("--data", "random:n=99", "--algo", "beller", "--repetitions", 1, "--cache-misses", "off")
PLOT = ("plot", ".", "--kind", "memory", "-o", "paper")


@pytest.mark.parametrize("name", ["tables.tex", "summary.md", "lcp-memory.pdf"])
def test_plot_does_not_replace_a_file_of_the_users(bwtlab, name):
    write_results(bwtlab, RACE)
    (bwtlab.folder / "paper").mkdir()
    bwtlab.write(f"paper/{name}", "mine")
    bwtlab.refuses(*PLOT, saying=f"would be replaced: {name}.")


def test_plot_replaces_its_own_files_until_they_are_edited(bwtlab):
    write_results(bwtlab, RACE)
    bwtlab.run(*PLOT)
    bwtlab.run(*PLOT, "--label", "fast=Ours")
    assert b"Ours" in bwtlab.read("paper/tables.tex")
    bwtlab.write("paper/tables.tex", bwtlab.read("paper/tables.tex") + b"% mine")
    bwtlab.refuses(*PLOT, saying="would be replaced: tables.tex.")


def test_plot_replaces_what_the_older_release_drew(bwtlab):
    write_results(bwtlab, RACE)
    (bwtlab.folder / "paper").mkdir()
    bwtlab.write("paper/tables.tex", "older")
    bwtlab.write("paper/.drawn", "report.html\ntables.tex")
    os.utime(bwtlab.folder / "paper/.drawn", (1, 1))
    bwtlab.refuses(*PLOT, saying="would be replaced: tables.tex")
    os.utime(bwtlab.folder / "paper/tables.tex", (1, 1))
    bwtlab.run(*PLOT)
    assert b"toprule" in bwtlab.read("paper/tables.tex")


def test_bench_removes_only_the_figures_that_it_drew(bwtlab):
    bwtlab.run("bench", *ONE_RUN, "-o", "out")
    for name in ("summary.md", "bwt-memory.png"):
        bwtlab.write(f"out/figures/{name}", "mine")
    bwtlab.run("bench", *ONE_RUN, "-o", "out", "--no-figures")
    assert {path.name for path in (bwtlab.folder / "out/figures").iterdir()} == {
        "summary.md", "bwt-memory.png"}
    for command in (("bench", *ONE_RUN), ("collect", "out")):
        assert "summary.md" in bwtlab.run(*command, "-o", "out", status=1).errors
        assert bwtlab.read("out/figures/summary.md") == b"mine"


@pytest.mark.parametrize("name, flag", [
    ("results.json", "--fresh"), ("slurm/experiment.json", "--slurm"),
    ("slurm/shard.sh", "--slurm")])
def test_bench_does_not_replace_a_file_of_the_users(bwtlab, name, flag):
    bwtlab.fake_tool("sbatch", "exit 1")
    (bwtlab.folder / "slurm").mkdir()
    bwtlab.write(name, '{"my": 1}')
    bwtlab.refuses("bench", *ONE_RUN, "-o", ".", flag, saying="Move it away")


@pytest.mark.parametrize("is_older", [False, True])
def test_only_its_owner_can_read_a_cached_input(bwtlab, is_older):
    def is_open(path):
        return path.stat().st_mode & 0o077 and (path == bwtlab.cache or is_open(path.parent))

    if is_older:
        (bwtlab.cache / "inputs/5-text-0").mkdir(mode=0o755, parents=True)
        (bwtlab.cache / "inputs/5-text-0/strings").write_text("secret")
    bwtlab.write("mine.fa", ">a\nGATTACA\n")
    spy = bwtlab.describe("spy", f'stat -c %a . >"{bwtlab.folder}/mode"')
    bwtlab.run("bench", "--data", "mine.fa", *spy, "--algo", "spy", "--no-figures",
               "--cache-misses", "off", umask=0)
    cached = [path for path in bwtlab.cache.rglob("*") if path.is_file()]
    assert len(cached) >= 4 and not any(map(is_open, cached))
    assert bwtlab.read("mode") == b"700\n"
