"""The searches for a pole that shells or sinks (Section 4)."""
