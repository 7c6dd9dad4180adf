"""Runs the built command as a user would, in a folder and with a cache of the test's own."""

import json
import os
import subprocess
from pathlib import Path

import jsonschema
import pytest

PROJECT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("BWTLAB_BIN", PROJECT / "build" / "bin"))


def validate(document, schema):
    path = PROJECT / "experiments" / "schema" / f"{schema}.schema.json"
    jsonschema.validate(document, json.loads(path.read_text()))


class Bwtlab:
    def __init__(self, root):
        self.folder = root / "work"
        self.cache = root / "cache"
        self.tools = root / "tools"
        self.folder.mkdir()
        self.tools.mkdir()
        self.program = BIN / "bwtlab"
        self.environment = dict(
            os.environ, BWTLAB_CACHE=str(self.cache), PATH=f"{self.tools}:{os.environ['PATH']}")
        # No test may reach the network.
        self.fake_tool("apt-get", "echo 'E: Failed to fetch'; exit 100")

    def fake_tool(self, name, script):
        (self.tools / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.tools / name).chmod(0o755)

    def run(self, *arguments, status=0, **options):
        done = subprocess.run(
            [self.program, *map(str, arguments)], cwd=self.folder, env=self.environment,
            timeout=200, **{"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options})
        done.errors = done.stderr.decode(errors="replace")
        assert done.returncode == status, done.errors
        return done

    def refuses(self, *arguments, status=1, saying, **options):
        """The command must fail, say why, and leave the folder as it was."""
        before = self.files()
        assert saying in self.run(*arguments, status=status, **options).errors
        assert self.files() == before

    def files(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def write(self, name, contents):
        (self.folder / name).write_bytes(contents if type(contents) is bytes else contents.encode())

    def read(self, name):
        return (self.folder / name).read_bytes()

    def bench(self, *arguments, status=0, misses="off"):
        """Returns the finished process, with the runs of its results, which must fit the schema."""
        done = self.run(
            "bench", *arguments, "-o", "out", "--no-figures", "--cache-misses", misses,
            status=status)
        results = json.loads(self.read("out/results.json"))
        validate(results, "results")
        done.runs = results["runs"]
        done.by_name = {run["algorithm"]: run for run in done.runs}
        return done


@pytest.fixture
def bwtlab(tmp_path):
    return Bwtlab(tmp_path)


@pytest.fixture
def with_faults(bwtlab):
    bwtlab.program = BIN / "bwtlab-with-faults"
    return bwtlab
