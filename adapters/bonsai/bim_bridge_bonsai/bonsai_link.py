"""All that the add-in asks of Bonsai: three methods of ``bonsai.tool.Ifc``, and its mark of unsaved changes."""

from pathlib import Path
from typing import Any

import bpy


def _ifc() -> Any:
    try:
        import bonsai.tool
    except ImportError:
        return None
    return bonsai.tool.Ifc


def open_file() -> Path | None:
    """The IFC file that is open, if Bonsai is installed and the model has been saved."""
    path = (ifc := _ifc()) and ifc.get_path()
    return Path(bpy.path.abspath(path)) if path else None


def is_saved() -> bool:
    """Whether the model on the screen is the one in its file, as far as Bonsai knows."""
    return (path := open_file()) is not None and path.is_file() and not bpy.context.scene.BIMProperties.is_dirty


def object_of(step_id: int, guid: str) -> Any:
    """The Blender object of an element, or None if it is not loaded or is no longer that element."""
    entity = (ifc := _ifc()) and ifc.get_entity_by_id(step_id)
    return ifc.get_object(entity) if getattr(entity, "GlobalId", None) == guid else None
