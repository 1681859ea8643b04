"""Our objects in the scene and the viewport: placing, framing, picking and selecting."""
