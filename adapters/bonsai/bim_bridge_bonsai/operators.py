"""The panel's buttons."""

from pathlib import Path

import bpy
from bpy.types import Context, Operator

from . import bonsai_link, job, session, viewport
from .job import CannotRunError


def _path(text: str) -> Path | None:
    return Path(bpy.path.abspath(text)) if text else None


class _OnModel(Operator):
    """An operator that needs a saved model, and shows in the panel what went wrong."""

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Open a saved IFC file in Bonsai, and let any check finish")
        return session.state.job is None and bonsai_link.open_file() is not None

    def execute(self, context: Context) -> set[str]:
        try:
            self.run(context, bonsai_link.open_file())
        except CannotRunError as error:
            session.forget()
            session.state.problem = str(error)
            return {"CANCELLED"}
        return {"FINISHED"}


class _OnResults(Operator):
    @classmethod
    def poll(cls, context: Context) -> bool:
        return session.shown() is not None


class Check(_OnModel):
    """Check the saved IFC file"""

    bl_idname, bl_label = "bim_bridge.check", "Check"

    @classmethod
    def poll(cls, context: Context) -> bool:
        cls.poll_message_set("Save the IFC file in Bonsai, and let any check finish")
        return session.state.job is None and bonsai_link.is_saved()

    def run(self, context: Context, model: Path) -> None:
        settings, command = context.scene.bim_bridge, _path(context.preferences.addons[__package__].preferences.command)
        beside = model.with_name("project.toml")
        project = _path(settings.project) or (beside if beside.is_file() else None)
        session.start(job.arguments(str(command or ""), model, project, assume_typical=settings.assume_typical), model)


class Load(_OnModel):
    """Show the results of the last check, if the IFC file is still the same"""

    bl_idname, bl_label = "bim_bridge.load", "Last Results"

    def run(self, context: Context, model: Path) -> None:
        session.load(model)


class Cancel(Operator):
    """Stop the check"""

    bl_idname, bl_label = "bim_bridge.cancel", "Cancel"

    def execute(self, context: Context) -> set[str]:
        session.forget()
        return {"FINISHED"}


class Colour(_OnResults):
    """Colour the elements: red fails, amber is incomplete, green passes, grey is not checked"""

    bl_idname, bl_label, bl_options = "bim_bridge.colour", "Colour by Status", {"UNDO"}

    def execute(self, context: Context) -> set[str]:
        found = (
            (bonsai_link.object_of(row["step_id"], row["guid"]), row["status"]) for row in session.shown().elements
        )
        viewport.colour(pair for pair in found if pair[0])
        return {"FINISHED"}


class Uncolour(Operator):
    """Put the elements' own colours back"""

    bl_idname, bl_label, bl_options = "bim_bridge.uncolour", "Own Colours", {"UNDO"}

    def execute(self, context: Context) -> set[str]:
        viewport.uncolour()
        return {"FINISHED"}


class Zoom(_OnResults):
    """Select the elements of the chosen check, and zoom to them"""

    bl_idname, bl_label = "bim_bridge.zoom", "Zoom to Element"

    def execute(self, context: Context) -> set[str]:
        results, active = session.shown(), context.window_manager.bim_bridge.active
        guids = [guid for row in results.rows[active : active + 1] for guid in row.guids]
        found = [bonsai_link.object_of(step_id, guid) for guid in guids for step_id in results.step_ids[guid]]
        if not any(found):
            self.report({"WARNING"}, "No element of this check is loaded")
            return {"CANCELLED"}
        viewport.frame(list(filter(None, found)))
        return {"FINISHED"}


CLASSES = (Check, Load, Cancel, Colour, Uncolour, Zoom)
