"""Reads back an annotated DXF, with ezdxf and with GDAL."""

import json
import shutil
import subprocess

import ezdxf
import pytest

from bim_bridge_adapters.dxf.tags import TagFile

needs_gdal = pytest.mark.skipif(not shutil.which("ogr2ogr"), reason="GDAL (Debian's gdal-bin) is absent")


def notes(path):
    return ezdxf.readfile(path).modelspace().query('TEXT[layer ? "BIMBRIDGE_.*"]')


def gdal_texts(path):
    command = ["ogr2ogr", "-f", "GeoJSON", "/vsistdout/", str(path), "-where", "Layer LIKE 'BIMBRIDGE%'"]
    features = json.loads(subprocess.run(command, capture_output=True, check=True).stdout)["features"]
    return [feature["properties"]["Text"] for feature in features if feature["properties"].get("Text")]


def assert_only_added_to(original, copy):
    before, after = (TagFile(path.read_bytes(), "utf8").records for path in (original, copy))
    kept = [record for record in after if b"BIMBRIDGE_" not in record.get(8) + record.get(2)]
    assert [each.tags for each in kept if each.section != b"HEADER"] == [
        each.tags for each in before if each.section != b"HEADER"
    ]
    handles = [record.get(5) for record in after if record.section != b"HEADER" and record.kind != b"DIMSTYLE"]
    assert len(set(filter(None, handles))) == len(list(filter(None, handles)))
