"""What our objects store, and its migrations: the only code that knows the format."""
