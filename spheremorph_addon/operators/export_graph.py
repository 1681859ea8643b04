"""Export Graph."""

from functools import partial

from bpy.types import Context

from ..model import sources
from ..properties.fields import props
from ..tasks import graph_files
from .base import required_subject
from .exporting import ExportAs
from .jobs import Work


class SPHEREMORPH_OT_export_graph(ExportAs):
    bl_idname = "spheremorph.export_graph"
    bl_label = "Export Graph"
    bl_description = (
        "Write the graph, as it is drawn at the current frame, as JSON, GraphML, OFF or planar_code"
    )

    FORMATS = {"JSON": ".json", "GRAPHML": ".graphml", "OFF": ".off", "PLANAR_CODE": ".pc"}

    filter_glob: str = props.StringProperty(default="*.json", options={"HIDDEN"})
    format: str = props.EnumProperty(
        name="Format",
        description="For a file name that does not end in .json, .graphml, .off, .pc or .plc",
        items=[
            ("JSON", "JSON", "Node-link JSON, which gives back exactly the same drawing"),
            ("GRAPHML", "GraphML", "Names, directions and edges, for NetworkX, Gephi or igraph"),
            ("OFF", "OFF", "Directions and faces, as a mesh"),
            ("PLANAR_CODE", "planar_code", "The embedding alone, as plantri writes it"),
        ],
    )

    def suffixes(self) -> list[str]:
        return [*super().suffixes(), ".plc"]

    def prepare(self, context: Context) -> Work:
        path = self.destination()
        return partial(graph_files.write, sources.read(context, required_subject(context)), path)

    def finish(self, context: Context, result: object) -> None:
        self.report({"INFO"}, f"Wrote {self.destination()}.")


CLASSES = (SPHEREMORPH_OT_export_graph,)
