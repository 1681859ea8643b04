"""Export Certificate."""

from functools import partial

from bpy.types import Context

from ..model import sources
from ..properties.fields import props
from ..tasks import verdicts
from .base import required_subject
from .exporting import Export
from .jobs import Work


class SPHEREMORPH_OT_export_certificate(Export):
    bl_idname = "spheremorph.export_certificate"
    bl_label = "Export Certificate"
    bl_description = (
        "Write the proof of a Yes or a No as a JSON file of integers, which anyone can check with "
        "the short script check_certificate.py"
    )

    filter_glob: str = props.StringProperty(default="*.json", options={"HIDDEN"})
    question: str = props.EnumProperty(
        name="Question",
        description="What to decide. The certificate proves the answer, whichever it is",
        items=[
            ("SINKABLE", "Sinkable", "From the drawing's pole"),
            ("SHELLABLE", "Shellable", "From the drawing's pole"),
            ("FLOATABLE", "Floatable", "That is, sinkable from the opposite pole"),
            ("COHERENT", "Coherent", "Whether it is the projection of a convex polyhedron"),
            ("SHELLING_DIRECTION", "Shellable from Some Pole", "A pole, or that there is none"),
            ("SINKING_DIRECTION", "Sinkable from Some Pole", "A pole, or that there is none"),
        ],
    )

    def suffixes(self) -> list[str]:
        return [".json"]

    def prepare(self, context: Context) -> Work:
        self.destination()
        source = sources.read(context, required_subject(context))
        return partial(verdicts.certificate, source, self.question)


CLASSES = (SPHEREMORPH_OT_export_certificate,)
