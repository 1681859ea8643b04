"""One writer for each file format. Each turns a ``Canvas`` into text, and knows no geometry."""
