"""SVG elements as text. Coordinates come in with Y up and go out with Y down."""

from collections.abc import Iterable, Sequence
from html import escape

from bim_bridge_adapters.layout.lettering import CAP, text_width
from bim_bridge_adapters.layout.panel import Caption
from bim_bridge_adapters.layout.pens import PENS

_ANCHORS = {"left": "start", "centre": "middle", "right": "end"}


def number(value: float) -> str:
    return f"{round(value, 2) + 0.0:.2f}".rstrip("0").rstrip(".")


def pair(point: Sequence[float]) -> str:
    return f"{number(point[0])} {number(-point[1])}"


def polyline(points: Iterable[Sequence[float]]) -> str:
    """Path data."""
    return "M" + "L".join(map(pair, points))


def text(caption: Caption) -> str:
    """It is held to the width that the layout allowed for, whichever font the viewer has."""
    width = text_width(caption.text, caption.height, bold=caption.bold)
    turn, drop = " rotate(-90)" * caption.turned, caption.height / 2
    weight = ' font-weight="bold"' * caption.bold
    return (
        f'<text transform="translate({pair(caption.at)}){turn}" y="{number(drop)}"'
        f' font-size="{number(caption.height / CAP)}" text-anchor="{_ANCHORS[caption.align]}"'
        f' textLength="{number(width)}" lengthAdjust="spacingAndGlyphs"'
        f' fill="{PENS[caption.role].colour}"{weight}>{escape(caption.text, quote=False)}</text>'
    )


def document(title: str, width: float, height: float, body: Iterable[str]) -> str:
    """A file on white paper, in mm. It uses no ids or style sheets, so any number can stand inline in one page."""
    size = f'width="{number(width)}mm" height="{number(height)}mm" viewBox="0 0 {number(width)} {number(height)}"'
    return "\n".join(
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img" fill="none" stroke-linejoin="round"'
            ' text-rendering="geometricPrecision"'
            " font-family=\"Arial, Helvetica, 'Liberation Sans', sans-serif\">",
            f"<title>{escape(title, quote=False)}</title>",
            f'<rect width="{number(width)}" height="{number(height)}" fill="#fff"/>',
            *body,
            "</svg>\n",
        )
    )
