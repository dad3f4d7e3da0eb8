"""IfcOpenShell's geometry kernel, as a last resort. It can crash or hang, so it runs in a child process.

The child never sees the user's file. Each shape is sent as a small IFC text of its own.
"""

import json
import subprocess
import sys
import time
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from bim_bridge.model import Solid
from . import limits
from .meshes import outward
from .step import Entity, Typed, UnreadableError, unwrapped

COMMAND = [sys.executable, "-P", str(Path(__file__).with_name("kernel_child.py"))]
_START_SECONDS = 60.0


class Kernel:
    """Starts its process when first needed, and again after a crash."""

    def __init__(self, schema: str) -> None:
        self._schema = "IFC2X3" if schema.startswith("IFC2") else "IFC4X3_ADD2" if "4X3" in schema else "IFC4"
        self._child: subprocess.Popen[str] | None = None
        self._listener = ThreadPoolExecutor(max_workers=1)
        self._failures = 0
        self._seconds = 0.0

    def mesh(self, item: Entity) -> Solid:
        """A representation item, in its own axes."""
        used = _with_all_it_uses(item)
        records = [f"#{each.id}={each.kind}{unwrapped(each.text)};" for each in used]
        records += _project(max(each.id for each in used) + 1, item.file.length, item.file.angle)
        return self._ask(records, item.id)

    def close(self) -> None:
        self._stop()
        self._listener.shutdown()

    def _ask(self, records: Iterable[str], item: int) -> Solid:
        if self._failures >= limits.KERNEL_FAILURES or self._seconds > limits.KERNEL_TOTAL_SECONDS:
            raise UnreadableError("the geometry kernel has failed too often or used up its time on this file")
        header = f"FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');FILE_SCHEMA(('{self._schema}'));"
        text = "\n".join(["ISO-10303-21;HEADER;", header, "ENDSEC;DATA;", *records, "ENDSEC;END-ISO-10303-21;"])
        answer = self._exchange(json.dumps({"text": text, "item": item}))
        if not answer["faces"]:
            raise UnreadableError("the geometry kernel could not build it")
        return outward(np.reshape(answer["vertices"], (-1, 3)) * 1000, np.reshape(answer["faces"], (-1, 3)))

    def _exchange(self, request: str) -> Any:
        began = time.monotonic()
        try:
            if self._child is None:
                self._child = _start()
                self._listener.submit(_talk, self._child, "").result(_START_SECONDS)
            return json.loads(self._listener.submit(_talk, self._child, request + "\n").result(limits.KERNEL_SECONDS))
        except (OSError, ValueError) as error:
            self._failures += 1
            self._stop()
            late = f"took more than {limits.KERNEL_SECONDS:g} s"
            raise UnreadableError(
                f"the geometry kernel {late if isinstance(error, TimeoutError) else 'crashed'}"
            ) from error
        finally:
            self._seconds += time.monotonic() - began

    def _stop(self) -> None:
        if self._child is not None:
            self._child.kill()
            with suppress(OSError), self._child:
                self._child = None


def _start() -> "subprocess.Popen[str]":
    pipe, quiet = subprocess.PIPE, getattr(subprocess, "CREATE_NO_WINDOW", 0)
    return subprocess.Popen(COMMAND, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True, creationflags=quiet)


def _talk(child: "subprocess.Popen[str]", request: str) -> str:
    assert child.stdin is not None and child.stdout is not None
    child.stdin.write(request)
    child.stdin.flush()
    return str(child.stdout.readline())


def _with_all_it_uses(item: Entity) -> list[Entity]:
    found: dict[Entity, None] = {}
    pending: list[Any] = [item]
    while pending:
        value = pending.pop()
        if isinstance(value, list | Typed):
            pending += value
        elif isinstance(value, Entity) and value not in found:
            found[value] = None
            pending += value.values
    return list(found)


def _project(n: int, length: float, angle: float) -> list[str]:
    """A project with the file's units, numbered from ``n``."""
    return [
        f"#{n}=IFCPROJECT('0000000000000000000000',$,'',$,$,$,$,$,#{n + 1});",
        f"#{n + 1}=IFCUNITASSIGNMENT((#{n + 2},#{n + 6}));",
        *_unit(n + 2, "LENGTH", "METRE", length / 1000),
        *_unit(n + 6, "PLANEANGLE", "RADIAN", angle),
    ]


def _unit(n: int, measure: str, base: str, size: float) -> list[str]:
    return [
        f"#{n}=IFCCONVERSIONBASEDUNIT(#{n + 1},.{measure}UNIT.,'unit',#{n + 2});",
        f"#{n + 1}=IFCDIMENSIONALEXPONENTS({int(measure == 'LENGTH')},0,0,0,0,0,0);",
        f"#{n + 2}=IFCMEASUREWITHUNIT(IFC{measure}MEASURE({size:.15E}),#{n + 3});",
        f"#{n + 3}=IFCSIUNIT(*,.{measure}UNIT.,$,.{base}.);",
    ]
