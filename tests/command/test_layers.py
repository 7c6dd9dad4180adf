"""Includes point one way, and code outside the library seldom reaches into it."""
import re

import pytest
from conftest import PROJECT

# A folder may include those on the lines before its own.
LAYERS = [
    ["core"], ["rank"], ["traversal"], ["lcp"], ["transform"], ["merge", "search"],
    ["suffix_tree", "runs"], ["io"], ["interop"], ["verbs"], ["support"],
    ["baselines", "datasets"], ["harness/run"], ["harness/records"], ["harness/answers"],
    ["harness/tasks"], ["harness/programs"], ["harness/measure"],
    ["harness/bench", "harness/entries"], ["cli"]]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
ROOTS = ["algorithms/bwtlab", "support", "baselines", "datasets", "harness", "cli"]


def part_of(path):
    """The public headers at the top of the library and of the harness are those of one folder."""
    first, *rest = re.sub(r"^(algorithms/)?bwtlab/", "", path).split("/")
    if first == "harness":
        return "harness/" + (rest[0] if len(rest) > 1 else "run")
    return first if rest else "verbs"


SOURCES = {
    str(source.relative_to(PROJECT)): re.findall(r'#include "(.*\.[ch]pp)"', source.read_text())
    for root in ROOTS for source in (PROJECT / root).rglob("*.[ch]pp")}


def test_every_folder_has_its_layer():
    assert {part_of(source) for source in SOURCES} == set(LEVEL)


@pytest.mark.parametrize("part", LEVEL)
def test_a_folder_includes_only_those_below_it(part):
    assert [
        f"{source} includes {other}" for source, includes in SOURCES.items() for other in includes
        if part_of(source) == part != part_of(other) and LEVEL[part_of(other)] >= LEVEL[part]] == []


def test_no_traversal_includes_another():
    for source, includes in SOURCES.items():
        own = re.search(r"traversal/detail/(belazzougui|beller|lf_walks|wavefront)/", source)
        others = re.findall(r"traversal/detail/(\w+)/", " ".join(includes))
        assert not own or set(others) <= {own[1]}, source


def test_tasks_and_examples_need_no_private_header():
    sources = [*PROJECT.glob("harness/tasks/*"), *PROJECT.glob("examples/**/*.cpp")]
    assert sources and [source for source in sources if "/detail/" in source.read_text()] == []
