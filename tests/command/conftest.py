"""Runs the built command as a user would, in a folder and with a cache of the test's own."""

import json
import os
import resource
import shutil
import signal
import subprocess
import time
from pathlib import Path

import jsonschema
import pytest

PROJECT = Path(__file__).resolve().parents[2]
PAGES = [PROJECT / "README.md", *sorted(PROJECT.glob("docs/*.md"))]
BIN = Path(os.environ.get("BWTLAB_BIN", PROJECT / "build" / "bin"))

SANITIZED = bool(os.environ.get("BWTLAB_SANITIZE"))
measures_memory = pytest.mark.skipif(SANITIZED, reason="a sanitizer takes memory of its own")
links_the_build = pytest.mark.skipif(SANITIZED, reason="this build needs a sanitizer's runtime")


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def limited(megabytes, seconds=20):
    """For preexec_fn: a cap on the process's memory and on its processor time."""
    def apply():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20, megabytes << 20))
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
    return apply


def validate(document, schema):
    path = PROJECT / "experiments" / "schema" / f"{schema}.schema.json"
    jsonschema.validate(document, json.loads(path.read_text()))


def wait_until(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def cases_of(runs):
    """What was run and what came of it, without the figures."""
    return sorted(
        json.dumps([run[key] for key in (
            "task", "algorithm", "params", "threads", "dataset", "n", "repetition", "status",
            "input", "outputs")]) for run in runs)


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
        self.environment["BWTLAB_MIRROR"] = (root / "no mirror").as_uri()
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

    def start(self, *arguments, **options):
        return subprocess.Popen(
            [self.program, *map(str, arguments)], cwd=self.folder, env=self.environment,
            stderr=subprocess.PIPE, start_new_session=True, **{
                "stdout": subprocess.DEVNULL,
                "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **options})

    def describe(self, name, script, **fields):
        """An outside program for the task lcp, which is `script` and then bwtlab itself."""
        self.fake_tool(name, f'{script}\nexec "{self.program}" lcp "$1" -o out -q')
        self.write(f"{name}.json", json.dumps({
            "schema_version": 1, "name": name, "task": "lcp", "command": [name, "{input}"],
            "input": {"format": "bwt"}, "outputs": {"lcp": {"file": "out", "bytes": 4}}, **fields}))
        return ["--program", f"{name}.json"]

    def runs(self, folder="out"):
        results = json.loads(self.read(f"{folder}/results.json"))
        validate(results, "results")
        return results["runs"]

    def bench(self, *arguments, status=0, misses="off", rounds=3):
        """Returns the finished process, with the runs of its results, which must fit the schema.
        A race by flags alone has `rounds`, unless that is None."""
        says_rounds = {"--repetitions", "--precision"} & {*arguments}
        if rounds and str(arguments[0]).startswith("-") and not says_rounds:
            arguments += ("--repetitions", rounds)
        done = self.run(
            "bench", *arguments, "-o", "out", "--no-figures", "--cache-misses", misses,
            status=status)
        done.runs = self.runs()
        done.by_name = {run["algorithm"]: run for run in done.runs}
        return done


@pytest.fixture
def bwtlab(tmp_path):
    return Bwtlab(tmp_path)


@pytest.fixture
def with_faults(bwtlab):
    bwtlab.program = BIN / "bwtlab-with-faults"
    return bwtlab
