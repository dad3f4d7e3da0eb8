"""Runs inside Blender: installs the add-in's zip, uses it as a person would, and writes down what happened.

Bonsai is in no package index, so a stand-in gives what the add-in asks of it.
"""

import json
import sys
import time
from pathlib import Path
from types import ModuleType, SimpleNamespace

import bpy

ZIP, COMMAND, MODEL, ELEMENTS, SEEN = sys.argv[1:]
NAME = "bl_ext.user_default.bim_bridge_bonsai"


class BIMProperties(bpy.types.PropertyGroup):
    is_dirty: bpy.props.BoolProperty()


def open_in_stand_in():
    bpy.utils.register_class(BIMProperties)
    bpy.types.Scene.BIMProperties = bpy.props.PointerProperty(type=BIMProperties)
    entities = {}
    for element in json.loads(Path(ELEMENTS).read_text(encoding="utf-8")):
        mesh = bpy.data.meshes.new(element["name"])
        mesh.from_pydata(element["vertices"], [], [])
        shape = bpy.data.objects.new(element["name"], mesh)
        bpy.context.scene.collection.objects.link(shape)
        entities[element["id"]] = SimpleNamespace(GlobalId=element["guid"], shape=shape)
    bonsai = sys.modules["bonsai"] = ModuleType("bonsai")
    bonsai.tool = sys.modules["bonsai.tool"] = ModuleType("bonsai.tool")
    bonsai.tool.Ifc = SimpleNamespace(
        get_path=lambda: MODEL, get_entity_by_id=entities.get, get_object=lambda entity: entity.shape
    )


class Layout:
    """Without a window Blender draws nothing, so this takes the calls, and holds them against Blender's own API."""

    def __init__(self, said):
        self.said = said

    def __getattr__(self, name):
        parameters = bpy.types.UILayout.bl_rna.functions[name].parameters

        def call(*given, **options):
            assert set(options) <= set(parameters.keys())
            assert (
                options.get("icon", "NONE")
                in bpy.types.UILayout.bl_rna.functions["label"].parameters["icon"].enum_items
            )
            if name == "operator":
                group, operator = given[0].split(".")
                self.said.append(getattr(getattr(bpy.ops, group), operator).get_rna_type().name)
            elif name == "prop":
                getattr(*given)
            elif name == "label":
                self.said.append(options["text"])
            return Layout(self.said)

        return call


def panel():
    said = []
    context = SimpleNamespace(region=SimpleNamespace(width=3000), **{key: getattr(bpy.context, key) for key in CONTEXT})
    bpy.types.BIM_BRIDGE_PT_main.draw(SimpleNamespace(layout=Layout(said)), context)
    for index, item in enumerate(bpy.context.window_manager.bim_bridge.rows[:1]):
        bpy.types.BIM_BRIDGE_UL_checks.draw_item(None, context, Layout(said), None, item, 0, None, "", index)
    return said


def finish():
    """Timers do not tick without a window."""
    while (wait := session.poll()) is not None:
        time.sleep(wait)
    return panel()


def colours():
    return {each.name: [round(share, 2) for share in each.color] for each in bpy.data.objects}


CONTEXT = ("scene", "window_manager", "preferences")
seen = {}
bpy.ops.extensions.package_install_files(filepath=ZIP, repo="user_default", enable_on_install=True)
session, ops = sys.modules[f"{NAME}.session"], bpy.ops.bim_bridge
preferences, settings = bpy.context.preferences.addons[NAME].preferences, bpy.context.scene.bim_bridge
view = next(area for area in bpy.context.window_manager.windows[0].screen.areas if area.type == "VIEW_3D").spaces.active
seen["without_bonsai"] = {"panel": panel(), "can_check": ops.check.poll()}
open_in_stand_in()
for state, is_dirty in (("edited", True), ("saved", False)):
    bpy.context.scene.BIMProperties.is_dirty = is_dirty
    seen[state] = {"panel": panel(), "can_check": ops.check.poll()}

preferences.command = str(Path(MODEL).with_name("absent"))
ops.check()
seen["no_command"] = panel()
preferences.command = COMMAND

ops.check()
seen["running"] = {"panel": panel(), "timer": bpy.app.timers.is_registered(session.poll), "again": ops.check.poll()}
ops.cancel()
seen["cancelled"] = {"panel": panel(), "timer": bpy.app.timers.is_registered(session.poll)}

ops.check()
seen["done"] = finish()
seen["rows"] = [item.name for item in bpy.context.window_manager.bim_bridge.rows]
seen["own"] = {"colours": colours(), "shading": view.shading.color_type}
ops.colour()
ops.colour()
seen["coloured"] = {"colours": colours(), "shading": view.shading.color_type}
ops.uncolour()
seen["uncoloured"] = {"colours": colours(), "shading": view.shading.color_type}
ops.zoom()
seen["zoomed"] = {
    "selected": [each.name for each in bpy.context.view_layer.objects.selected],
    "centre": list(view.region_3d.view_location),
    "distance": view.region_3d.view_distance,
}

ops.colour()
settings.project = str(Path(MODEL).with_name("faulty.toml"))
ops.check()
seen["bad_input"] = {"panel": finish(), "colours": colours()}
settings.project = str(Path(MODEL).with_name("other.toml"))
ops.check()
seen["other_model"] = panel()
ops.load()
seen["loaded"] = panel()
Path(MODEL).write_bytes(Path(MODEL).read_bytes() + b"\n")
ops.load()
seen["stale"] = panel()

bpy.ops.preferences.addon_disable(module=NAME)
seen["left_behind"] = hasattr(bpy.types, "BIM_BRIDGE_PT_main") or hasattr(bpy.types.Scene, "bim_bridge")
Path(SEEN).write_text(json.dumps(seen), encoding="utf-8")
