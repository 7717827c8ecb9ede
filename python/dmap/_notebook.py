"""A summary and a picture as HTML for a notebook, whose own style then applies."""

import base64
import re

# A picture has two pixels for each of the page, to be sharp on a dense screen.
DPI = 192


def summary(markdown: str) -> str:
    """Of dmap's Markdown: headings, paragraphs and tables, with `<` and `&` already escaped."""
    blocks = "\n".join(block(text) for text in markdown.strip().split("\n\n"))
    return f'<div class="tex2jax_ignore mathjax_ignore">\n{blocks}\n</div>'


def block(text: str) -> str:
    if heading := re.match(r"(#+) (.*)", text):
        return element(f"h{len(heading[1]) + 3}", heading[2])
    if not text.startswith("| "):
        return element("p", text)
    header, _, *body = text.split("\n")
    rows = "\n".join(row("td", line) for line in body)
    return f"<table>\n<thead>{row('th', header)}</thead>\n<tbody>{rows}</tbody>\n</table>"


def row(tag: str, line: str) -> str:
    return f"<tr>{''.join(element(tag, cell) for cell in line[2:-2].split(' | '))}</tr>"


def element(tag: str, text: str) -> str:
    unescaped = re.sub(r"\\(.)", r"\1", text)
    return f"<{tag}>{unescaped}</{tag}>"


def width(png: bytes, dpi: int) -> int:
    """In pixels of the page, which has 96 to the inch."""
    return int.from_bytes(png[16:20], "big") * 96 // dpi


def image(png: bytes) -> str:
    source = "data:image/png;base64," + base64.b64encode(png).decode()
    return f'<img alt="The figure of this result" width="{width(png, DPI)}" src="{source}">'
