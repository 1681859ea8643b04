"""Examples."""

__all__: list[str] = []
