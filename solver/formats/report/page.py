"""A report as one HTML page that needs no other file, and runs no script."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from html import escape

from solver.formats.report.blocks import Block, Report, Table, Text

INK, MUTED, RULE, BAND = "#1B2230", "#566074", "#D5DAE3", "#EEF1F6"
TONES = {"good": "#0B6B4F", "bad": "#B32D1B", "open": "#8A5A00", "warning": "#8A5A00"}
WIDTH = 800

_STYLE = f"""
body {{ font: 15px/1.4 system-ui, sans-serif; color: {INK}; background: white;
  max-width: {WIDTH}px; margin: 2em auto; padding: 0 1em; overflow-wrap: break-word; }}
h1 {{ margin: 0; font-size: 26px; }}
h2 {{ margin: 1.7em 0 0.3em; font-size: 19px; }}
h3 {{ margin: 1.1em 0 0; font-size: 15px; }}
h2, h3 {{ break-after: avoid; }}
p {{ margin: 0.4em 0; }}
p, td {{ white-space: pre-line; }}
.note {{ color: {MUTED}; font-size: 13px; }}
.good, .bad, .open {{ margin-top: 0.9em; font-size: 22px; font-weight: bold; }}
img {{ display: block; margin: 1em auto; max-width: 100%; height: auto; }}
div {{ overflow-x: auto; }}
table {{ width: 100%; margin: 0.5em 0; border-collapse: collapse; font-size: 14px; }}
tr {{ break-inside: avoid; }}
th, td {{ padding: 3px 8px; border-bottom: 1px solid {RULE}; text-align: left;
  vertical-align: top; }}
th {{ background: {BAND}; }}
.number {{ text-align: right; font-variant-numeric: tabular-nums; }}
.total {{ font-weight: bold; }}
""" + "".join(f".{role} {{ color: {colour}; }}\n" for role, colour in TONES.items())


def write(report: Report) -> str:
    parts = [
        '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(report.title)}</title>\n<style>{_STYLE}</style>\n</head>\n<body>",
        f"<h1>{escape(report.title)}</h1>",
        *_block(Text(report.subtitle, "note")),
    ]
    for section in report.sections:
        parts += [f"<h2>{escape(section.title)}</h2>"] * bool(section.title)
        parts += [part for block in section.blocks for part in _block(block)]
    return "\n".join([*parts, "</body>\n</html>\n"])


def _block(block: Block) -> Iterator[str]:
    if isinstance(block, Text):
        yield f'<p class="{block.role}">{escape(block.text)}</p>'
    elif isinstance(block, Table):
        yield from _table(block)
    else:
        yield (
            f'<img alt="{escape(block.description)}" width="{block.width}" height="{block.height}"'
            f' src="data:image/png;base64,{b64encode(block.png).decode()}">'
        )


def _table(table: Table) -> Iterator[str]:
    kinds = [' class="number"' * table.is_numeric(c) for c in range(len(table.columns))]

    def cells(texts: Sequence[str], tag: str = "td") -> str:
        pairs = zip(kinds, texts, strict=True)
        return "".join(f"<{tag}{kind}>{escape(text)}</{tag}>" for kind, text in pairs)

    if table.caption:
        yield f"<h3>{escape(table.caption)}</h3>"
    yield "<div><table>"
    if any(table.columns):
        yield f"<thead><tr>{cells(table.columns, 'th')}</tr></thead>"
    yield from (f"<tr>{cells(row)}</tr>" for row in table.texts(table.shown))
    if table.total:
        yield f'<tr class="total">{cells(table.texts([table.total])[0])}</tr>'
    yield "</table></div>"
    if table.left_out:
        yield from _block(Text(table.left_out, "note"))
