"""HTML for notebooks. All that comes from the data goes through `text`."""

import html
from collections.abc import Iterable, Sequence

from . import _native


def text(content: object) -> str:
    return html.escape(_native.printable(str(content)))


def block(markup: str) -> str:
    """The classes keep MathJax from reading the data's dollar signs."""
    return f'<div class="tex2jax_ignore mathjax_ignore">{markup}</div>'


def preformatted(content: object) -> str:
    return f"<pre>{text(content)}</pre>"


def table(headings: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    def line(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="text-align: left">{text(cell)}</{tag}>' for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    return f"<table><thead>{line('th', headings)}</thead><tbody>{body}</tbody></table>"


def folded(summary: str, inside: str, is_open: bool) -> str:
    """Both arguments are markup."""
    start = "<details open>" if is_open else "<details>"
    return f'{start}<summary>{summary}</summary><div style="margin-left: 1.5em">{inside}</div></details>'
