"""Makes the graph `kernel` from the source of Linux, and larger ones from it.

    kernel.py passages TARBALL TRUTH
    kernel.py copies MATRIX.npz TRUTH EDGES DERIVED_TRUTH

Each prints edges, and writes the class of each left vertex.
"""

import re
import sys
import tarfile
from collections import Counter
from typing import IO, Iterator

import numpy as np
import pandas as pd
import scipy.sparse as sp

CLASSES = ["arch", "drivers/gpu", "drivers/infiniband", "drivers/media",
           "drivers/net", "drivers/scsi", "drivers/usb", "fs", "kernel",
           "net", "sound", "tools"]
PASSAGE_LINES = 40
WORD = re.compile(rb"[a-z][a-z0-9]+")
# A copy keeps each edge with this chance, and has names of its own for the
# words that are in fewer passages than this.
KEPT_SHARE = 0.8
RARE_WORD_PASSAGES = 10


def sources(tarball: str) -> Iterator[tuple[str, bytes]]:
    """The class and the text of each C file that has a class."""
    with tarfile.open(tarball, "r|xz") as archive:
        for member in archive:
            path = member.name.partition("/")[2]
            for name in CLASSES:
                if (member.isfile() and path.endswith(".c")
                        and path.startswith(name + "/")
                        and (file := archive.extractfile(member))):
                    yield name, file.read()


def passages(tarball: str, edges: IO[bytes], truth: IO[str]) -> None:
    """Each 40 lines are a left vertex, with an edge to each word in them."""
    number = 0
    for name, text in sources(tarball):
        lines = text.lower().splitlines()
        for first in range(0, len(lines), PASSAGE_LINES):
            words = Counter(WORD.findall(
                b"\n".join(lines[first:first + PASSAGE_LINES])))
            if not words:
                continue
            edges.write(b"".join(b"%d\t%s\t%d\n" % (number, word, count)
                                 for word, count in words.items()))
            truth.write(f"{number}\t{name}\n")
            number += 1


def as_lines(*columns: "np.ndarray") -> bytes:
    """Lines of whole numbers, parted by tabs. Far quicker than to_csv()."""
    parts = []
    for column in columns:
        powers = 10 ** np.arange(len(str(column.max())), dtype=np.uint32)[::-1]
        leading = column.astype(np.uint32)[:, None] // powers
        digits = (leading % 10 + ord("0")).astype(np.uint8)
        digits[:, :-1][leading[:, :-1] == 0] = 0
        parts += [digits, np.full((len(column), 1), ord("\t"), np.uint8)]
    parts[-1][:] = ord("\n")
    return bytes(np.hstack(parts).tobytes().replace(b"\0", b""))


def copies(matrix: str, classes: str, least_edges: int, edges: IO[bytes],
           truth: IO[str]) -> None:
    """Copies that each drop some edges, and rename the rare words."""
    saved = np.load(matrix)
    graph = sp.csr_matrix(
        (saved["data"], saved["indices"], saved["indptr"])).tocoo()
    rows, columns = graph.shape
    names = pd.read_csv(classes, sep="\t", header=None,
                        index_col=0)[1][saved["ids"]]
    is_rare = (np.bincount(graph.col) < RARE_WORD_PASSAGES)[graph.col]
    random = np.random.default_rng(0)
    copy = written = 0
    while written < least_edges:
        kept = np.flatnonzero(random.random(graph.nnz) < KEPT_SHARE)
        for part in np.array_split(kept, 256):
            edges.write(as_lines(
                graph.row[part] + copy * rows,
                graph.col[part] + copy * columns * is_rare[part],
                graph.data[part]))
        truth.writelines(f"{copy * rows + row}\t{name}\n"
                         for row, name in enumerate(names))
        copy += 1
        written += len(kept)


if __name__ == "__main__":
    with open(sys.argv[-1], "w") as labels:
        if sys.argv[1] == "passages":
            passages(sys.argv[2], sys.stdout.buffer, labels)
        else:
            copies(sys.argv[2], sys.argv[3], int(sys.argv[4]),
                   sys.stdout.buffer, labels)
