"""A clip as one web page. ``page/`` holds its markup, style and script."""
