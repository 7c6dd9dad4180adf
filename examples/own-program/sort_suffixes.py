"""Prints the BWT of a file, with $ as its terminator: a program that knows nothing of bwtlab."""

import sys
from pathlib import Path


def transform(text: bytes) -> bytes:
    suffixes = sorted(range(len(text) + 1), key=lambda start: text[start:])
    return bytes(text[start - 1] if start else ord("$") for start in suffixes)


if __name__ == "__main__":
    sys.stdout.buffer.write(transform(Path(sys.argv[1]).read_bytes()))
