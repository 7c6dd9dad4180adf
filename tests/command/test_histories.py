"""However an index came to be, it answers as a plain scan of its records does."""
import random
from dataclasses import dataclass, replace

import pytest

NAMES = ["chr1", "chr1", "chr2", "", "1", "#1", "chr1#0", "track", "record#0"]
PARTNERS = str.maketrans("ACGTRYacgtry", "TGCAYRtgcayr")


def complement(bases):
    return bases[::-1].translate(PARTNERS)


@dataclass
class Stored:
    """A file, and what a user knows of it."""
    path: str
    records: list
    has_both: bool
    ignores_case: bool = True

    def has_lower_case(self):
        return any(record != record.upper() for record in self.records)

    def in_index(self, path):
        records = [record.upper() if self.ignores_case else record for record in self.records]
        return replace(self, path=path, records=records)


class History:
    def __init__(self, bwtlab, seed):
        self.bwtlab, self.draw, self.files = bwtlab, random.Random(seed), 0
        self.shared = self.bases(30)

    def bases(self, count):
        return "".join(self.draw.choices("ACGT", k=count))

    def name(self, ending):
        self.files += 1
        return f"{self.files}.{ending}"

    def record(self, strays):
        piece = self.draw.choice([self.shared, complement(self.shared), ""])
        symbols = list(self.bases(self.draw.randint(25, 60)) + piece + self.bases(3))
        for _ in range(self.draw.choice([0, 0, 1, 2])):
            symbols[self.draw.randrange(len(symbols))] = self.draw.choice(strays)
        cut = self.draw.choice([0, 0, 9, 99])
        return "".join(
            s.lower() if at < cut and s in "ACGTN" else s for at, s in enumerate(symbols))

    def sequences(self, has_both):
        strays = self.draw.choice(["N", "NRX-.*U"])
        records = [self.record(strays) for _ in range(self.draw.randint(1, 3))]
        form = self.draw.choice([">{0} x\n{1}\n", "@{0}\n{1}\n+\n{1}\n", "{1}\n"])
        path = self.name("txt")
        self.bwtlab.write(path, "".join(form.format(self.draw.choice(NAMES), r) for r in records))
        return Stored(path, records if form == "{1}\n" else [r.upper() for r in records], has_both)

    def build(self, command, has_both):
        source = self.sequences(has_both)
        path = self.name({"bwt": "bwt", "index": "idx"}[command])
        self.bwtlab.run(
            command, source.path, "-o", path, *["--strands", "both"] * has_both,
            *self.draw.choice([[], ["--runs"], ["--memory", "1G"]]))
        return source.in_index(path) if command == "index" else replace(source, path=path)

    def convert(self, bwt):
        form = self.draw.choice(["plain", "runs"])
        path = self.name("bwt")
        self.bwtlab.run("convert", bwt.path, "--to", form, "-o", path)
        return replace(bwt, path=path)

    def export(self, bwt):
        """Another program's file says nothing, so the user must."""
        tools = ["bcr", "egap", "grlbwt", "heads", "gsufsort"]
        if set("".join(bwt.records)) <= set("ACGNT"):
            tools += ["fmd", "ropebwt"] * 3
        tool, foreign, path = self.draw.choice(tools), self.name("x"), self.name("bwt")
        self.bwtlab.run("convert", bwt.path, "--to", tool, "-o", foreign)
        self.bwtlab.run("convert", foreign, "--from", tool, "-o", path)
        if bwt.has_both:
            self.bwtlab.refuses("index", path, "-o", "no", saying="--strands both")
            said, path = path, self.name("bwt")
            self.bwtlab.run("convert", said, "--strands", "both", "-o", path)
        is_collection = bwt.has_both or len(bwt.records) > 1 or tool == "fmd"
        return replace(bwt, path=path, ignores_case=is_collection and not bwt.has_lower_case())

    def merge(self, bwt):
        others = [self.build("bwt", bwt.has_both) for _ in range(self.draw.choice([1, 1, 5]))]
        self.bwtlab.refuses(
            "merge", bwt.path, self.build("bwt", not bwt.has_both).path, "-o", bwt.path,
            saying="both strands of some")
        parts = self.draw.sample([bwt, *others], len(others) + 1)
        self.bwtlab.run(
            "merge", *[part.path for part in parts], "-o", bwt.path,
            *self.draw.choice([[], ["--runs"], ["--algo", "runs"], ["--algo", "prezza-rosone"]]))
        return Stored(bwt.path, sum((part.records for part in parts), []), bwt.has_both)

    def kind(self):
        return self.draw.choice([[], [], ["--runs"], ["--tree"], ["--sample", 3]])

    def index(self, bwt):
        path = self.name("idx")
        self.bwtlab.run("index", bwt.path, "-o", path, *self.kind())
        return bwt.in_index(path)

    def grow(self, index):
        form = self.draw.choice(["", "bwt", "index"])
        added = self.build(form, index.has_both) if form else self.sequences(index.has_both)
        self.bwtlab.run("index", index.path, added.path, "-o", index.path, *self.kind())
        ignores_case = index.ignores_case or not index.has_lower_case()
        return Stored(
            "", index.records + added.records, index.has_both, ignores_case).in_index(index.path)

    def reload(self, index):
        path = self.name("idx")
        self.bwtlab.run("index", index.path, "-o", path, *self.kind())
        return replace(index, path=path)

    def queries(self, index):
        for _ in range(6):
            record = self.draw.choice(index.records)
            start = self.draw.randrange(len(record) - 3)
            piece = record[start:start + self.draw.choice([4, 12, 40])]
            piece = self.draw.choice([piece, complement(piece), piece + self.shared[:15]])
            yield self.draw.choice([piece, piece.lower()])

    def check(self, index):
        def answer(*arguments):
            printed = self.bwtlab.run(arguments[0], index.path, *arguments[1:]).stdout.decode()
            return [line.split("\t") for line in printed.splitlines()]

        def places(sought, strands="+-"):
            sought = sought.upper() if index.ignores_case or not index.has_lower_case() else sought
            return sorted(
                (record, at, strand) for record in index.records for at in range(len(record))
                for strand in strands
                if record.startswith(sought if strand == "+" else complement(sought), at))

        queries = list(self.queries(index))
        self.bwtlab.write("q.fa", "".join(f">{at}\n{query}\n" for at, query in enumerate(queries)))
        own = "+-" if index.has_both else "+"
        assert answer("count", "--queries", "q.fa") == [
            [str(at), str(len(places(query, own)))] for at, query in enumerate(queries)]
        if index.ignores_case:
            assert [count for _, count in answer("count", "--", *queries)] == [
                str(len(places(query, own))) for query in queries]

        numbers = [f"#{number}" for number in range(len(index.records))]
        assert answer("extract", *numbers) == [[record] for record in index.records]
        hits = answer("locate", "--queries", "q.fa", "--strands", "both", "--bed")
        labels = sorted({hit[0] for hit in hits})
        assert not any(label.startswith(("#", "track")) for label in labels)
        record_of = dict(zip(labels, sum(answer("extract", "#0", *labels)[1:], [])))
        assert sorted((int(hit[3]), record_of[hit[0]], int(hit[1]), hit[5]) for hit in hits) == [
            (at, *place) for at, query in enumerate(queries) for place in places(query)]

        right = []
        for at, query in enumerate(queries):
            end = 0
            for start in range(len(query)):
                last, end = end, max(end, start)
                while end < len(query) and places(query[start:end + 1]):
                    end += 1
                if end > last and end - start >= 8:
                    right.append([at, start, end, len(places(query[start:end]))])
        assert answer("mem", "q.fa", "--min-length", 8) == [list(map(str, row)) for row in right]


@pytest.mark.parametrize("seed", range(60))
def test_a_random_history(bwtlab, seed):
    history = History(bwtlab, seed)
    draw = history.draw
    if seed % 4:
        stored = history.build("bwt", draw.random() < 0.5)
        for _ in range(draw.randint(0, 3)):
            stored = draw.choice([history.convert, history.export, history.merge])(stored)
        stored = history.index(stored)
    else:
        stored = history.build("index", draw.random() < 0.5)
    history.check(stored)
    for _ in range(draw.randint(1, 3)):
        stored = draw.choice([history.grow, history.grow, history.reload])(stored)
        history.check(stored)
