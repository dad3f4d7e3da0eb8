"""The report as one HTML file that asks the network for nothing."""

from importlib.resources import files

from jinja2 import Environment, StrictUndefined
from markupsafe import Markup

from bim_bridge.model import Results
from bim_bridge_adapters.layout.lettering import wording
from .calculations import Index
from .compose import compose
from .notation import MATHML
from .scene import scene_of


def write_html(results: Results) -> bytes:
    index = Index(results)
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, finalize=_printable
    )
    template = environment.from_string(str(_asset("page.html")), globals={"asset": _asset})
    return template.render(report=compose(results, index, MATHML), scene=scene_of(results, index)).encode()


def _asset(name: str) -> Markup:
    return Markup(files(__package__).joinpath(f"assets/{name}").read_text(encoding="utf-8"))


def _printable(value: object) -> object:
    return wording(value, "si") if type(value) is str and not value.isprintable() else value
