"""Includes point one way."""
import re

import pytest
from conftest import PROJECT

# A folder may include those on the lines before its own.
LAYERS = [
    ["core"], ["rank"], ["traversal"], ["lcp"], ["transform"], ["merge", "search"],
    ["suffix_tree"], ["io"], ["support"], ["baselines", "datasets"], ["harness"], ["cli"]]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names}
FOLDERS = [*PROJECT.glob("algorithms/bwtlab/*"), *filter(
    lambda folder: folder.is_dir(), (PROJECT / name for name in LEVEL))]


@pytest.mark.parametrize("folder", FOLDERS, ids=lambda folder: folder.name)
def test_a_folder_includes_only_those_below_it(folder):
    sources = list(folder.rglob("*.[ch]pp"))
    upward = [
        f"{source.name} includes {other}/" for source in sources
        for other in re.findall(r'#include "(?:bwtlab/)?(\w+)/', source.read_text("utf-8"))
        if other != folder.name and LEVEL[other] >= LEVEL[folder.name]]
    assert sources and upward == []
