"""Each `console` block of the manual prints what it shows. `...` stands for any text."""
import os
import re
import shutil
import subprocess

import pytest
from conftest import BIN, PAGES, PROJECT, SANITIZED

BLOCK = re.compile(r"^```console\n(.*?)^```", re.DOTALL | re.MULTILINE)
COMMAND = re.compile(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


def examples_of(page):
    return COMMAND.findall("".join(BLOCK.findall(page.read_text(encoding="utf-8"))))


def fits(shown, printed):
    def within_lines(text):
        return ".*".join(re.escape(part) for part in re.split(r" ?\.\.\. ?", text))

    parts = re.split(r"^\.\.\.\n", shown, flags=re.MULTILINE)
    return re.fullmatch(r"(?:.*\n)*".join(map(within_lines, parts)), printed)


@pytest.mark.parametrize("shown, printed, expected", [
    ("a ... s\n", "a 0.1 s\n", True), ("a ... s\n", "a\n s\n", False),
    ("...\nb\n", "x\ny\nb\n", True), ("a\n", "a\nb\n", False), ("", "error\n", False)])
def test_only_the_dots_stand_for_other_text(shown, printed, expected):
    assert bool(fits(shown, printed)) == expected


@pytest.mark.parametrize(
    "page", [page for page in PAGES if examples_of(page)], ids=lambda page: page.name)
def test_the_examples_of_a_page(bwtlab, page):
    shutil.copytree(PROJECT / "examples", bwtlab.folder / "examples")
    (bwtlab.folder / "results").symlink_to(PROJECT / "results")
    environment = dict(bwtlab.environment, PATH=f"{BIN}{os.pathsep}{bwtlab.environment['PATH']}")
    for command, shown in examples_of(page):
        is_refused = shown.startswith("bwtlab: ")
        # A sanitizer's own memory counts against a cap.
        if SANITIZED and "--memory " in command and not is_refused:
            continue
        done = subprocess.run(
            ["bash", "-c", command], cwd=bwtlab.folder, env=environment, timeout=200,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
        # A race's figures, and so the order of its rows, are up to the machine.
        if command.startswith("bwtlab bench"):
            shown = shown.splitlines(keepends=True)[0] + "...\n"
        assert fits(shown, done.stdout), f"$ {command}\n{done.stdout}"
        if not command.startswith("bwtlab compare"):
            assert (done.returncode != 0) == is_refused, command
