"""The panel, in the side bar of the 3D view."""

import textwrap
from typing import Any

from bpy.types import Context, Panel, UILayout, UIList

from . import bonsai_link, session, viewport
from .results import Results

_ICONS = {"fail": "CANCEL", "pass": "CHECKMARK", "incomplete": "ERROR", "not_checked": "QUESTION", "proposed": "INFO"}
_ICONS |= {"open": "ERROR", "accepted": "CHECKMARK"}
_PIXELS_A_LETTER = 7


class Checks(UIList):
    bl_idname = "BIM_BRIDGE_UL_checks"

    def draw_item(
        self, context: Context, layout: UILayout, data: Any, item: Any, icon: int, owner: Any, key: str, index: int
    ) -> None:
        if (results := session.state.results) and index < len(results.rows):
            row, columns = results.rows[index], layout.split(factor=0.25)
            columns.alert = row.status == "fail"
            columns.label(text=row.ratio, icon=_ICONS[row.status])
            columns.label(text=row.title, translate=False)


class Main(Panel):
    bl_idname, bl_label, bl_category = "BIM_BRIDGE_PT_main", "Structural Check", "bim-bridge"
    bl_space_type, bl_region_type = "VIEW_3D", "UI"

    def draw(self, context: Context) -> None:
        layout, model = self.layout, bonsai_link.open_file()
        if model is None:
            _say(layout, context, "Open an IFC file in Bonsai, or save the new one.")
        elif not bonsai_link.is_saved():
            _say(layout, context, f"Save {model.name} to check it. Results on show are not of the unsaved changes.")
        layout.prop(context.scene.bim_bridge, "project")
        layout.prop(context.scene.bim_bridge, "assume_typical")
        buttons = layout.row()
        if session.state.job:
            buttons.label(text="Checking…", icon="TIME")
            buttons.operator("bim_bridge.cancel")
        else:
            buttons.operator("bim_bridge.check", icon="PLAY")
            buttons.operator("bim_bridge.load")
        if session.state.problem:
            _say(layout.box(), context, session.state.problem)
        if viewport.is_coloured():
            layout.operator("bim_bridge.uncolour")
        if results := session.shown():
            _draw_results(layout, context, results)


def _draw_results(layout: UILayout, context: Context, results: Results) -> None:
    verdict = layout.box()
    verdict.alert = results.status == "fail"
    verdict.label(text=results.status.upper(), icon=_ICONS[results.status])
    _say(verdict, context, "\n".join(results.gaps))
    if results.supply_first:
        _say(verdict, context, f"Failures rest on assumed values. Supply first: {results.supply_first}")
    if results.unchecked:
        _say(verdict, context, f"Limit states not checked: {'; '.join(results.unchecked)}")
    listing = context.window_manager.bim_bridge
    layout.template_list(Checks.bl_idname, "", listing, "rows", listing, "active", rows=8)
    for row in results.rows[listing.active : listing.active + 1]:
        _say(layout.box(), context, f"{row.title}\n{row.details}")
    layout.operator("bim_bridge.zoom", icon="ZOOM_SELECTED")
    layout.operator("bim_bridge.colour", icon="COLOR")
    layout.operator("wm.path_open", text="Open the Results Folder", icon="FILE_FOLDER").filepath = str(results.folder)


def _say(layout: UILayout, context: Context, text: str) -> None:
    """A label holds one line alone."""
    width = max(int(context.region.width / (_PIXELS_A_LETTER * (context.preferences.system.ui_scale or 1))) - 6, 20)
    column = layout.column(align=True)
    for line in (line for paragraph in text.splitlines() for line in textwrap.wrap(paragraph, width)):
        column.label(text=line, translate=False)


CLASSES = (Checks, Main)
