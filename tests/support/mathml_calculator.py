"""A checker with a calculator: reads typeset MathML as arithmetic, knowing nothing of how it was made."""

import math
import re
from xml.etree import ElementTree

_SIGNS = {"−": "-", "×": "*", "⌊": "floor(", "⌋": ")", "⌈": "ceil(", "⌉": ")", "≤": "<=", "≥": ">="}
_KEYS = {**vars(math), "π": math.pi, "ln": math.log, "min": min, "max": max, "abs": abs}


def _keys(node):
    parts = [_keys(child) for child in node]
    if parts[:1] == ["|"]:
        return f"abs({parts[1]})"
    if node.tag in ("mfrac", "msqrt"):
        return f"(({parts[0]})/({parts[1]}))" if node.tag == "mfrac" else f"sqrt({' '.join(parts)})"
    if node.tag == "msup":  # the base is read as the eye reads it: a power clings to the last thing before it
        base = f"(AMBIGUOUS {parts[0]})" if node[0].tag in ("mfrac", "msup") else parts[0]
        return f"{base}**({parts[1]})"
    if node.tag == "mtext":
        return ""
    return " ".join(parts) if parts else _SIGNS.get(node.text, node.text)


def keyed(mathml):
    return _keys(ElementTree.fromstring(f"<math>{mathml}</math>"))


def calculate(keys):
    return eval(keys, {"__builtins__": {}}, _KEYS)


def sides(mathml):
    return re.split(r"(?<![<>])=", keyed(mathml))


def spread(keys):
    """How far the result can move with the sixth figure of each number in it."""
    exact, total = calculate(keys), 0.0
    for match in re.finditer(r"(?<![a-z\d])\d+\.\d+|\d{6,}", keys):
        total += abs(calculate(f"{keys[: match.start()]}{float(match[0]) * (1 + 5e-6)}{keys[match.end() :]}") - exact)
    return total
