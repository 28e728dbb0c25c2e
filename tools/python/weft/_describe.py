"""Descriptions of clusters as a data frame."""

import json
import math
from collections.abc import Mapping
from typing import Any

from ._ids import restore_ids

_FIGURES = ["cluster", "name", "size", "share", "other_size", "stability",
            "held_out_lift", "parent"]
_LISTS = ["characteristic", "characteristic_names", "reach", "lift", "typical",
          "typical_names", "nearest", "nearest_shares"]


def frame_of(objects: list[str], summary: Mapping[str, Any]) -> Any:
    """`objects` are the lines of `weft describe --json`."""
    import pandas
    side = summary["side"]
    other = "left" if side == "right" else "right"

    def ids(vertices: list[Any], of_side: str) -> list[Any]:
        kind = summary.get("id_types", {}).get(of_side, "text")
        return list(restore_ids([each["id"] for each in vertices], kind))

    def lift(trait: Mapping[str, Any]) -> Any:
        is_alone = trait["lift"] is None and trait["reach"] is not None
        return math.inf if is_alone else trait["lift"]

    rows = []
    for about in map(json.loads, objects):
        traits, typical = about["characteristic"], about["typical"]
        rows.append([
            *(about[name] for name in _FIGURES), ids(traits, other),
            [trait["name"] for trait in traits],
            [trait["reach"] for trait in traits], list(map(lift, traits)),
            ids(typical, side), [member["name"] for member in typical],
            [near["cluster"] for near in about["nearest"]],
            [near["share"] for near in about["nearest"]]])
    return pandas.DataFrame(rows, columns=_FIGURES + _LISTS).astype(
        {"stability": float, "held_out_lift": float, "parent": "Int32"})
