"""Which layers are read, and what their names and line types say of what is on them."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache
from typing import Any

from ezdxf.lldxf.encoding import decode_dxf_unicode

_ANNOTATION = re.compile(
    r"(?<![a-z])(dims?|dimensions?|anno|annotations?|te?xts?|notes?|labels?|leaders?|cent(er|re).?lines?|cntr"
    r"|axis|axes|grids?|borders?|title.?(block)?|ttlb|defpoints|viewports?|bemassung|achsen?|cotes?|cotas?)(?![a-z])"
    r"|^(cent(er|re)|cl|((sheet|drawing).?)?frame)\d*$|寸法|中心線|図枠|表題|文字|引出|标注|尺寸|中心线|轴线|定位线|图框|치수|중심선"
)
_REINFORCEMENT = re.compile(
    r"(?<![a-z])(re.?bars?|bars|rbar|reinf(?!orced)|stirrup|bewehrung|armatur|armadura)|鉄筋(?!コ)|钢筋(?!混)|철근"
)
_CHAIN_LINE = re.compile(r"cent(er|re)|phantom|divide|dashdot|acad_iso(0[4-689]|1)", re.IGNORECASE)
_BROKEN_LINE = re.compile(r"cent(er|re)|dash|hidden|phantom|divide|^dot|acad_iso", re.IGNORECASE)


@cache
def readable(name: str) -> str:
    """A name with its \\U+ codes decoded, and no byte that its code page lacks."""
    return decode_dxf_unicode(name).encode(errors="replace").decode()


@cache
def key(name: str) -> str:
    """Layer names match whatever their case or width."""
    return unicodedata.normalize("NFKC", readable(name)).casefold().strip()


@cache
def is_reinforcement(layer: str) -> bool:
    return bool(_REINFORCEMENT.search(key(layer)))


class Layers:
    """A layer that the user names is read even if it is hidden, dashed, or named like annotation."""

    def __init__(self, document: Any, chosen: Sequence[str]) -> None:
        self.chosen = {key(name) for name in chosen}
        self._table = {key(layer.dxf.name): layer for layer in document.layers}
        self._dashed = {
            key(linetype.dxf.name)
            for linetype in document.linetypes
            if any(tag.code == 49 and tag.value < 0 for tag in linetype.pattern_tags.tags)
        }

    def is_frozen(self, name: str) -> bool:
        layer = self._table.get(key(name))
        return layer is not None and layer.is_frozen() and key(name) not in self.chosen

    def is_shown(self, name: str) -> bool:
        layer = self._table.get(key(name))
        return layer is None or key(name) in self.chosen or (layer.is_on() and not layer.is_frozen())

    def is_annotation(self, name: str, linetype: str) -> bool:
        """Whether a curve is a centre line, a hidden line, or on a layer for dimensions, text or the frame."""
        linetype = self._linetype(name, linetype)
        dashed = key(linetype) in self._dashed or bool(_BROKEN_LINE.search(linetype))
        return dashed or (key(name) not in self.chosen and bool(_ANNOTATION.search(key(name))))

    def may_be_outline(self, name: str, linetype: str) -> bool:
        """Whether annotation is only dashed: it is no centre line, and its layer does not say what it is."""
        said = self.is_annotation(name, "Continuous") or is_reinforcement(name)
        return not (said or _CHAIN_LINE.search(self._linetype(name, linetype)))

    def _linetype(self, name: str, linetype: str) -> str:
        by_layer = key(linetype) == "bylayer" and key(name) not in self.chosen and key(name) in self._table
        return str(self._table[key(name)].dxf.linetype) if by_layer else linetype
