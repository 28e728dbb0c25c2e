"""A table for a notebook."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

MOST_ROWS = 20


def html_table(caption: str, header: Sequence[str],
               rows: Iterable[Sequence[Any]], count: int) -> str:
    """`rows` are the first of `count`."""
    def line(tag: str, cells: Sequence[Any]) -> str:
        return "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells)

    body = [f"<tr>{line('td', row)}</tr>" for row in rows]
    if count > len(body):
        body.append(f'<tr><td colspan="{len(header)}">'
                    f"and {count - len(body):,} more</td></tr>")
    return (f"<table><caption>{escape(caption)}</caption>"
            f"<thead><tr>{line('th', header)}</tr></thead>"
            f"<tbody>{''.join(body)}</tbody></table>")
