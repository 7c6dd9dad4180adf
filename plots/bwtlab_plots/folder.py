"""The folder that figures and tables go to."""

import hashlib
import io
import itertools
import os
import signal
from pathlib import Path

from matplotlib.figure import Figure

from .results import ResultsError

# Without dates, the same results give the same files.
FORMATS = {"png": {}, "pdf": {"CreationDate": None}, "svg": {"Date": None}}
# A line for each file that was drawn, with its SHA-256. Only those may be replaced or removed.
LIST = ".drawn"


def digest(contents: bytes) -> str:
    return hashlib.sha256(contents).hexdigest()


class Folder:
    """The files get their names together, once all are whole."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.files: dict[str, bytes] = {}

    def write(self, name: str, contents: bytes) -> None:
        self.files[name] = contents

    def free_name(self, name: str, ending: str) -> str:
        """It gets a number if another of these files has it."""
        names = itertools.chain([name], (f"{name}-{number}" for number in itertools.count(2)))
        return next(own for own in names if own + ending not in self.files)

    def digest_of(self, name: str) -> str:
        """Empty unless it is a plain file here."""
        path = self.path / name
        is_plain = "/" not in name and path.is_file() and not path.is_symlink()
        return digest(path.read_bytes()) if is_plain else ""

    def ours(self) -> dict[str, str]:
        """The digests of the files that were drawn here, and that nobody has changed since. An
        older list has only their names, and was written after them."""
        path = self.path / LIST
        lines = path.read_text(errors="replace").splitlines() if path.is_file() else []
        return {
            name: found for name, _, listed in (line.partition(" ") for line in lines)
            if (found := self.digest_of(name)) and (listed == found or (
                not listed and (self.path / name).stat().st_mtime <= path.stat().st_mtime))}

    def commit(self, keeps_others: bool) -> None:
        """Unless it `keeps_others`, what was drawn here before and not now is removed. It writes
        nothing if a file of the user's is in the way."""
        ours = self.ours()
        drawn = {name: digest(contents) for name, contents in self.files.items()}
        if theirs := [
            name for name in drawn if name not in ours and os.path.lexists(self.path / name)
            and self.digest_of(name) != drawn[name]
        ]:
            raise ResultsError(
                f"{self.path}: these files are not as bwtlab wrote them, and would be replaced: "
                f"{', '.join(theirs)}. Move them away, or give `bwtlab plot` another -o")
        earlier = ours.keys() - drawn.keys()
        listed = ours | drawn if keeps_others else drawn
        self.write_text(LIST, "".join(f"{name} {own}\n" for name, own in listed.items()))
        self.path.mkdir(parents=True, exist_ok=True)
        partial = {
            name: self.path / f".{os.getpid()}-{at}.part" for at, name in enumerate(self.files)}
        blocked = signal.pthread_sigmask(
            signal.SIG_BLOCK, {signal.SIGINT, signal.SIGTERM, signal.SIGHUP})
        try:
            for name, path in partial.items():
                path.write_bytes(self.files[name])
            for name, path in partial.items():
                path.replace(self.path / name)
            for name in [] if keeps_others else earlier:
                (self.path / name).unlink(missing_ok=True)
        finally:
            for path in partial.values():
                path.unlink(missing_ok=True)
            signal.pthread_sigmask(signal.SIG_SETMASK, blocked)

    def write_text(self, name: str, text: str) -> None:
        self.write(name, text.encode(errors="replace"))

    def save(self, figure: Figure, name: str) -> bytes:
        """Returns the SVG."""
        for extension, metadata in FORMATS.items():
            drawn = io.BytesIO()
            figure.savefig(drawn, format=extension, metadata=metadata)
            self.write(f"{name}.{extension}", drawn.getvalue())
            # Laying it out is the slow part, and once is enough.
            figure.set_layout_engine("none")
        return drawn.getvalue()
