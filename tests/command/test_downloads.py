"""The papers' large datasets, from a server on loopback."""

import gzip
import os
import random
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest
from conftest import needs

pytestmark = needs("curl")
NA12891, NA12878 = "/SRR622458_1.filt.fastq.gz", "/SRR622457_1.filt.fastq.gz"
TEXT = random.Random(1).randbytes(300_000)


def fastq(*reads):
    return gzip.compress("".join(f"@r\n{read}\n+\n{'@' * len(read)}\n" for read in reads).encode())


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path)
        if self.path not in self.server.files:
            return self.send_error(404)
        body = self.server.files[self.path]
        self.send_response(200)
        self.send_header("Content-Length", str(self.server.promised or len(body)))
        self.end_headers()
        try:
            self.wfile.write(body)
            while self.server.endless:
                self.wfile.write(body)
        except ConnectionError:
            pass

    def log_message(self, *_):
        pass


@pytest.fixture
def server(bwtlab):
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files, server.asked, server.promised, server.endless = {}, [], 0, False
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        bwtlab.environment.update(
            BWTLAB_MIRROR=f"http://127.0.0.1:{server.server_port}/", no_proxy="*")
        yield server
        server.shutdown()


def get(bwtlab, name):
    return bwtlab.run("datasets", "get", name, "-o", "-").stdout


def test_a_text_is_downloaded_once_unless_its_copy_is_damaged(bwtlab, server):
    server.files["/dblp.xml.200MB.gz"] = gzip.compress(TEXT)
    assert get(bwtlab, "pizza-xml") == get(bwtlab, "pizza-xml") == TEXT
    assert len(server.asked) == 1
    os.truncate(bwtlab.cache / "datasets/pizza-xml", 1000)
    assert get(bwtlab, "pizza-xml") == TEXT


def test_the_read_sets_are_made_as_in_the_paper_and_raced(bwtlab, server):
    server.files = {NA12891: fastq("AACG", "ANT", "GGT", "TT"), NA12878: fastq("CN", "CA", "CC")}
    assert get(bwtlab, "na12891-8-rc:reads=2") == b"AACG\nGGT\nCGTT\nACC\n"
    assert get(bwtlab, "na12878-na12891:reads=2") == b"CN\nCA\nAACG\nANT\n"
    done = bwtlab.bench(
        "papers-full", "--data", "na12891-8-rc:reads=2", "--algo", "wavefront,prezza-rosone")
    assert {(run["status"], run["n"]) for run in done.runs} == {("ok", 18)}
    assert sorted(server.asked) == [NA12878, NA12891, NA12891]


def test_only_the_first_reads_are_fetched(bwtlab, server):
    server.files[NA12891] = fastq(*["GATTACA"] * 100)
    server.promised, server.endless = 1 << 50, True
    assert get(bwtlab, "na12891-24:reads=1K") == b"GATTACA\n" * 1000


@pytest.mark.parametrize("name, body, promised, saying", [
    ("pizza-dna", None, 0, "404"),
    ("pizza-dna", gzip.compress(TEXT)[:200_000], 0, "cut short"),
    ("pizza-dna", gzip.compress(TEXT), 400_000, "curl ended with exit status 18"),
    ("pizza-dna", b"<html>Moved</html>", 0, "not a packed file"),
    ("na12891-8:reads=2", fastq("AC", "GN"), 0, "is not FASTQ with 2 such reads"),
    ("na12891-8:reads=1", fastq("AXC", "GG"), 0, "is damaged"),
], ids=["missing", "cut", "broken", "a page", "too few", "no bases"])
def test_a_bad_download_is_not_cached(bwtlab, server, name, body, promised, saying):
    server.files = dict.fromkeys(["/dna.200MB.gz", NA12891], body) if body else {}
    server.promised = promised
    bwtlab.refuses("datasets", "get", name, "-o", "copy", saying=saying)
    assert not list((bwtlab.cache / "datasets").iterdir())


@pytest.mark.parametrize("name", ["pizza-dna:reads=5", "na12891-8:n=5", "na12891-8:reads=0"])
def test_a_bad_setting(bwtlab, name):
    bwtlab.refuses("datasets", "get", name, status=2, saying=name)
