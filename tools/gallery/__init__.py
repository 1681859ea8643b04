"""``python3 tools/run.py gallery``: the paper's figures, made with the add-on's operators."""
