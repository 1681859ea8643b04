"""The sizes and the named inputs of a caption."""

TITLE_SIZE, NOTE_SIZE = 0.098, 0.072
"""Font sizes, in heights of the frame. Capitals are half as high: 36 and 26 points on a slide."""

TITLE_DROP, NOTE_DROP = 0.075, 0.147
"""From the caption's top to the first two baselines."""

TYPED = {
    "Inflate (not certified)": "The model swells into its drawing on the sphere",
    "Rotate": "The sphere turns to bring a good pole to the top",
    "Sink": "Every vertex slides along its longitude into the southern hemisphere",
    "Planar Morph": "Within one hemisphere, the drawing moves as it would in a plane",
    "Unsink": "Every vertex returns along its longitude",
    "Rotate Back": "The sphere turns to its final position",
    "Stay Full": "No edges cross, and no face ever holds a hemisphere",
    "Shelling": "Each face comes after all its northern neighbours",
    "Shelled": "Every face found its turn, from the north pole to the south",
    "Stuck": "Each face on the cycle is waiting for the one before it",
    "Rewind": "The same motion, backward",
}
"""The inputs in which version 1.0's files and scripts reword a caption, with their defaults.

The input Stage counts them from 1. One that has been changed is shown in place of the step's words.
"""
