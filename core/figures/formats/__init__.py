"""One writer for each file format. Each turns a ``Sheet`` into text, and knows no geometry."""
