"""Results in which every claim of the papers holds, but for one that is named."""

import math

MILLION = 10**6
SMALL, LARGE = 20 * MILLION, 260 * MILLION
# The dataset that stands for each of Prezza and Rosone's: its reads' length, sigma, and how many
# times as long eGap merges, and the builder takes for the BWT.
READS = {
    "reads+rc": (100, 5, 3.13, "bcr", 1.63), "reads-n+rc": (100, 6, 3.07, "bcr", 1.24),
    "pacbio-1000+rc": (1000, 5, 1.25, "egap", 3.72), "pacbio+rc": (9000, 5, 0.63, "egap", 2.69)}


class World:
    def __init__(self, wrong=""):
        self.wrong, self.runs = wrong, []
        for add in (self.read_sets, self.mean_lcp, self.trees, self.in_place, self.batches,
                    self.searches):
            add()

    def law(self, claim, right, contradicting):
        return contradicting if claim == self.wrong else right

    def add(self, task, algorithm, n, seconds=1, peak=0, dataset="chrx", sigma=5, length=0,
            more=None, params=None, **named):
        self.runs += [{
            "task": task, "algorithm": algorithm, "params": named | (params or {}), "threads": 1,
            "n": n, "dataset": dataset, "status": "ok", "wall_seconds": seconds * jitter,
            "machine": "m", "phases": {"query": seconds * jitter},
            "peak_rss_bytes": 9 * MILLION + int(peak),
            "input": {"digest": f"{dataset}{n}", "sigma": sigma,
                      "strings": n // length if length else 1},
            "build": {"commit": None, "instruction_set": "avx2"}, **(more or {})}
            for jitter in (1, 1.01, 0.99)]

    def count(self, task, algorithm, n, metrics, **named):
        self.add(task, algorithm, n, more={"metrics": metrics}, **named)

    def read_sets(self):
        law = self.law
        for at, (name, (length, sigma, egap, builder, build)) in enumerate(READS.items()):
            suffix = "-n" * (sigma == 6)
            rate = law("slower-with-n", 2.12, 3.6) if suffix else 2.92
            rate = law("same-on-all-data", rate, 0.5) if at == 3 else rate
            merging = 1.2 if suffix else 1.48
            for n in (SMALL, LARGE):
                def add(task, algorithm, rate, each=0, more=None, **params):
                    self.add(task, algorithm, n, n / MILLION / rate, each * n, name, sigma, length,
                             more, params)

                def misses(claim, most):
                    count = law(claim, 0.8, 1.1) * most * n
                    return {"cache_misses": {"value": count, "n": n, "source": "simulated"}}

                lcp, merge = (0.55, 0.673) if suffix else (0.5, 0.625)
                add("lcp", "bwt2lcp", rate, 1 + law(f"memory-lcp{suffix}", lcp, 0.7),
                    misses("misses-lcp", 1.5), bytes=1)
                add("merge", "merge_bwt", merging, 1 + law(f"memory-merge{suffix}", merge, 0.9),
                    misses("misses-merge", 3), bytes=1, lcp=1)
                add("merge", "merge_bwt", merging * law("alone-is-faster", 1.2, 0.9),
                    law(f"memory-alone{suffix}", merge, 0.9), bytes=1, lcp=0)
                add("merge", "egap", merging / law(f"egap-{at}", egap, 1 / egap), bytes=1, lcp=1,
                    memory=1.8 * n, more={"peak_disk_bytes": (1 + law("egap-disk", 7, 2)) * n})
                add("bwt", builder, rate / law(f"builder-{at}", build, 0.8))

    def mean_lcp(self):
        for rate, mean in ((0.3, 12), (0, 48)):
            on = {"dataset": f"mutated:n=260M:length=100:rate={rate}", "length": 100, "bytes": 1}
            self.count("lcp", "belazzougui", LARGE, {"mean_lcp": mean}, peak=1.5 * LARGE, **on)
            self.add("merge", "egap", LARGE, mean**self.law("egap-lcp", 0.9, 0), lcp=1, **on)

    def trees(self):
        law = self.law
        for n in (MILLION, 2 * MILLION, 4 * MILLION):
            self.count("lcp", "beller", n, {
                "ranks": n**law("traversal-n", 1, 1.5), "working_bits": law("theorem-2", 5, 6) * n})
            self.count("merge", "prezza-rosone", n, {"working_bits": n**law("stack-bits", 0.2, 1)})
        for bits in (4, 8, 16):
            on = {"dataset": f"random:sigma={2**bits}", "sigma": 2**bits + 1}
            self.count("lcp", "beller", MILLION, {"ranks": bits**law("traversal-sigma", 1, 2)},
                       **on)
            self.count("cst", "prezza-rosone", MILLION,
                       {"bwt_bits": 3 * bits**law("theorem-5-sigma", 1, 2)}, **on)
        for container, bits in ((1, law("queue-is-smaller", 10**8, 1000)), (2, MILLION)):
            self.count("plcp", "prezza-rosone", MILLION, {"working_bits": bits}, dataset="integers",
                       sigma=10**5, container=container)
        for lemma, task in ((6, "plcp"), (7, "topology")):
            for epsilon in (0.125, 0.25, 0.5, 1):
                self.count(task, "prezza-rosone", MILLION, {
                    "ranks": epsilon**law(f"lemma-{lemma}-time", -1, -2),
                    "working_bits": 8 * MILLION * law(f"lemma-{lemma}-space", epsilon, 1),
                }, epsilon=epsilon)
        self.count("cst", "prezza-rosone", MILLION, {
            "plcp_bits": 2, "topology_bits": law("theorem-5", 3.4, 4.4), "samples_bits": 9,
        }, container=1)

    def in_place(self):
        law = self.law
        for n in (20_000, 40_000, 80_000, 160_000):
            for task, name, output in (
                ("bwt", "crochemore", 1), ("unbwt", "crochemore", 1), ("bwt-lcp", "louza-telles", 5)
            ):
                # The wrong one holds a second copy of the text.
                held = MILLION + (output + law(f"{name}-space", 0, 1)) * n
                self.count(task, name, n, {
                    "held_bytes": held, "reads": n * n, "moves": n**law(f"{name}-time", 2, 2.5)})
            self.count("unbwt", "crochemore-deterministic", n,
                       {"reads": n**law("corollary-1", 2.2, 3)})
            self.count("unbwt", "lf-walk", n, {"reads": n**law("linear-inversion", 1, 1.5)})
        for sigma in (2, 4, 16, 256):
            on = {"dataset": f"random:sigma={sigma}", "sigma": sigma + 1}
            bits = math.log2(sigma)
            self.count("bwt", "crochemore-packed", MILLION, {"reads": bits**law("packed", 1, 2)},
                       **on)
            self.count("unbwt", "crochemore-comparisons", MILLION, {
                "reads": law("theorem-3-sigma", bits, sigma),
                "working_bits": sigma**law("theorem-3-space-sigma", 1, 2)}, k=1000, **on)
            self.count("count", "sdsl-rrr", MILLION, {"ranks": bits**law("rrr-sigma", 1, 2)},
                       queries=9, **on)
            self.count("count", "full-table", MILLION, {"ranks": law("table-sigma", 40, bits)},
                       queries=9, **on)

    def batches(self):
        law = self.law
        for k in (100, 200, 400):
            self.count("bwt", "crochemore-comparisons", MILLION, {
                "reads": math.log(k + 1) * k**law("theorem-3-time", -1, 0),
                "working_bits": 5000 * k**law("theorem-3-space-k", 1, 2)}, k=k)
        for n in (MILLION, 4 * MILLION, 16 * MILLION):
            self.count("bwt", "crochemore-batched", n, {
                "reads": n * law("corollary-4-time", math.log(n), n),
                "working_bits": 8 * n * law("corollary-4-space", 0.5, 1.5)}, epsilon=0.5)

    def searches(self):
        law = self.law
        for length in (2, 4, 8, 16):
            pattern = {"length": length, "queries": 9}
            for name, size in (("sdsl-rrr", law("rrr-size", 4, 9)), ("sdsl", 8)):
                self.add("count", name, MILLION, params=pattern, more={
                    "index_bytes": size * MILLION,
                    "metrics": {"ranks": length**law(f"{name}-length", 1, 2)}})
            self.count("count", "full-table", MILLION,
                       {"ranks": length**law("full-table-length", 1, 2)}, params=pattern)
            matches = MILLION / length**3
            self.count("locate", "full-table", MILLION,
                       {"matches": matches, "reads": matches**law("locate", 1, 2)}, params=pattern)
