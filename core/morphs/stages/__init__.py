"""The stages that morphs are made of: rotation, sink, planar morph and seam."""
