"""The pieces of HTML that the cost page is made of. Text stays text unless it is Markup."""

import base64
from collections.abc import Sequence
from html import escape

from history import Record


class Markup(str):
    """HTML that is safe as it stands."""


def table(rows: Sequence[Sequence[str]], kind: str = "numbers") -> str:
    lines = ("".join(f"<{tag}>{cell if isinstance(cell, Markup) else escape(cell)}</{tag}>"
                     for cell in row) for row, tag in zip(rows, ["th"] + ["td"] * len(rows)))
    body = "".join(f"<tr>{line}</tr>" for line in lines)
    return f'<div class="scroll"><table class="{kind}">{body}</table></div>'


def image(description: str, svg: str) -> str:
    data = base64.b64encode(svg.encode()).decode()
    return f'<img alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def grid(least_rem: int, items: list[str]) -> str:
    return f'<div class="grid" style="--least: {least_rem}rem">{"".join(items)}</div>'


def folded(summary: str, body: str) -> str:
    return f"<details><summary>{escape(summary)}</summary>{body}</details>"


def label(record: Record) -> str:
    return str(record["commit"])[:7] + (" with changes" if record.get("dirty") else "")


def commit_link(record: Record, pages: str) -> str:
    text = escape(label(record))
    if pages and record["commit"].isalnum():
        text = f'<a href="{escape(pages + record["commit"])}">{text}</a>'
    return f"<code>{text}</code>"


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
