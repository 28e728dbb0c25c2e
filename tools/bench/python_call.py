"""Makes one call of the package, and prints its seconds and the MiB it added.

The memory counts from before weft, NumPy or pyarrow is imported.
"""

import json
import re
import sys
import time
from pathlib import Path


def peak_mib() -> float:
    status = Path("/proc/self/status").read_text()
    return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) / 1024


def rewrite(text: str, parquet: str) -> None:
    """With pyarrow's defaults, as a pandas user would."""
    import pandas
    pandas.read_csv(text, sep="\t", names=["left", "right", "weight"]
                    ).to_parquet(parquet)


def convert(edges: str, store: str) -> None:
    import weft
    weft.convert(edges, store, force=True, memory="256M")


def cluster(edges: str) -> None:
    import weft
    weft.cluster(edges, k=8, memory="256M", check=False)


if __name__ == "__main__":
    before, start = peak_mib(), time.perf_counter()
    globals()[sys.argv[1]](*sys.argv[2:])
    print(json.dumps([time.perf_counter() - start, peak_mib() - before]))
