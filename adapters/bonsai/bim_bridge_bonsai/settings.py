"""What Blender stores for the add-in."""

from bpy.props import BoolProperty, CollectionProperty, IntProperty, StringProperty
from bpy.types import AddonPreferences, Context, PropertyGroup


class Preferences(AddonPreferences):
    bl_idname = __package__

    command: StringProperty(
        name="Command", subtype="FILE_PATH", description="The bim-bridge program; by default the one on the PATH"
    )

    def draw(self, context: Context) -> None:
        self.layout.prop(self, "command")


class Settings(PropertyGroup):
    """Saved with the scene."""

    project: StringProperty(
        name="Project", subtype="FILE_PATH", description="The project file; by default project.toml beside the model"
    )
    assume_typical: BoolProperty(
        name="Assume typical values", description="Take typical values for what is missing. It is then never a pass"
    )


class Item(PropertyGroup):
    """The item's name is its row's title, which the list's search box filters on."""


class Listing(PropertyGroup):
    """Not saved, so that no file opens showing old results."""

    rows: CollectionProperty(type=Item)
    active: IntProperty(name="Check")


CLASSES = (Preferences, Settings, Item, Listing)
