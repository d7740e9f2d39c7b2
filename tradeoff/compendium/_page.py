"""An executed notebook as one offline HTML page with no code.

nbconvert's page loads scripts from the web, so this one is put together here.
"""

import base64
from collections.abc import Iterator
from html import escape
from typing import Any

from markdown_it import MarkdownIt
from nbformat import NotebookNode

from tradeoff.trial._format import html_table
from tradeoff.trial._messages import printable

_STYLE = """
body { font: 11pt/1.5 system-ui, sans-serif; color: #1a1a1a; max-width: 48rem;
       margin: 2rem auto; padding: 0 1rem; overflow-wrap: anywhere }
h1 { font-size: 1.7em; line-height: 1.2; margin-bottom: 0.3em }
h2 { font-size: 1.2em; margin-top: 1.8em; border-bottom: 1px solid #ccc; break-after: avoid }
h2 + p { break-after: avoid }
h4 { display: none }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }
th, td { padding: 0.15em 1.4em 0.15em 0; border-bottom: 1px solid #e2e2e2; vertical-align: top;
         overflow-wrap: break-word }
td:nth-child(2) { max-width: 16em }
th { border-bottom-color: #555 }
ul { border-left: 4px solid #c76a00; padding-left: 1.6em }
ul:empty { display: none }
figure { margin: 1.4em 0 }
figure, table, ul { break-inside: avoid }
figcaption { color: #444; font-size: 0.92em }
img { max-width: 100% }
@page { margin: 18mm }
@media print { body { margin: 0; max-width: none; font-size: 10pt }
               img { max-height: 66mm; width: auto } }
"""


def page(notebook: NotebookNode, title: str, others: dict[str, Any]) -> str:
    """The page. ``others`` are a table's columns that are not inputs."""
    heading = escape(printable(title))
    body = "\n".join(part for cell in notebook.cells for part in _parts(cell))
    if others:
        body += html_table(
            [
                ["Other column", "Value"],
                *([k, "" if x is None else str(x)] for k, x in others.items()),
            ]
        )
    return (
        '<!doctype html>\n<html lang="en">\n<head>\n<meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f"<title>{heading}</title>\n<style>{_STYLE}</style>\n</head>\n"
        f"<body>\n<h1>{heading}</h1>\n{body}\n</body>\n</html>\n"
    )


def figures(notebook: NotebookNode) -> Iterator[tuple[str, bytes]]:
    """Each figure's file name and contents."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if name := output.get("metadata", {}).get("figure"):
                yield f"{name}.png", base64.b64decode(output.data["image/png"])


def _parts(cell: NotebookNode) -> Iterator[str]:
    if "notebook-only" in cell.metadata.get("tags", []):
        return
    if cell.cell_type == "markdown":
        yield MarkdownIt().render(cell.source)
    for output in cell.get("outputs", []):
        data = output.get("data", {})
        if "image/png" in data:
            shown = output.metadata.get("image/png", {})
            alt, width = escape(shown.get("alt", "")), shown.get("width", 660)
            yield (
                f'<figure><img alt="{alt}" width="{width}" '
                f'src="data:image/png;base64,{data["image/png"].strip()}">'
            )
        elif html := data.get("text/html"):
            yield html + "</figure>" * html.startswith("<figcaption")
