"""Writes one matrix of 700 cells by 90 genes in each single-cell format."""

import h5py
import numpy as np

counts = np.random.default_rng(0).poisson(0.7, (700, 90)).astype("f4")
cells = [f"AC{i}-1" for i in range(700)]
genes = [f"G{i}" for i in range(90)]


def sparse(group, lines):
    major, minor = np.nonzero(lines)
    group.create_dataset("data", data=lines[major, minor], compression="gzip")
    group["indices"] = minor
    group["indptr"] = np.searchsorted(major, np.arange(len(lines) + 1))


with h5py.File("cells.h5ad", "w") as file:
    for frame, names in (("obs", cells), ("var", genes)):
        file.create_group(frame).attrs["_index"] = "names"
        file[frame].create_dataset("names", data=names,
                                   dtype=h5py.string_dtype())
    for path, layout, lines in (("X", "csr", counts),
                                ("layers/csc", "csc", counts.T)):
        sparse(file.create_group(path), lines)
        file[path].attrs["encoding-type"] = layout + "_matrix"
        file[path].attrs["shape"] = counts.shape
    file["layers/dense"] = counts
    file.create_dataset("layers/tiled", data=counts, chunks=(50, 40))
    file["layers/scaled"] = counts - 1

with h5py.File("categorical.h5ad", "w") as file:
    for frame, names in (("obs", cells), ("var", genes)):
        file.create_group(frame).attrs["_index"] = "names"
        categories, codes = np.unique(names, return_inverse=True)
        file[frame]["names/categories"] = categories.astype("S")
        file[frame]["names/codes"] = codes
    file["X"] = counts

with h5py.File("early.h5ad", "w") as file:
    for frame, names in (("obs", cells), ("var", genes)):
        file[frame] = np.array([(name, 1) for name in names],
                               dtype=[("index", "S9"), ("n", "i8")])
    file["X"] = counts

for name, group, ids in (("v3.h5", "matrix", "features/id"),
                         ("v2.h5", "GRCh38", "genes")):
    with h5py.File(name, "w") as file:
        sparse(file.create_group(group), counts)
        file[group]["barcodes"] = np.array(cells, dtype="S")
        file[group][ids] = np.array(genes, dtype="S")

with h5py.File("huge.h5", "w") as file:
    file.create_dataset("m/genes", (10**13,), dtype="S4", chunks=(9,))
    file["m/barcodes"] = [b"A"]

with h5py.File("other.h5", "w") as file:
    file["table"] = counts

rows, columns = np.nonzero(counts)
with open("cells.tsv", "w") as edges:
    for i, j in zip(rows, columns):
        print(cells[i], genes[j], counts[i, j], sep="\t", file=edges)

with open("GSM1_matrix.mtx", "w") as matrix:
    print("%%MatrixMarket matrix coordinate real general", file=matrix)
    print(len(genes), len(cells), len(rows), file=matrix)
    for i, j in zip(rows, columns):
        print(j + 1, i + 1, counts[i, j], file=matrix)
for name, names in (("GSM1_genes.tsv", genes), ("GSM1_barcodes.tsv", cells)):
    with open(name, "w") as lines:
        print(*names, sep="\n", file=lines)
