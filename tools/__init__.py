"""Commands for developers. ``python3 tools/run.py --help`` lists them."""
