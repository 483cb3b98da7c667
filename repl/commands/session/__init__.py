"""Session: its settings, its objects, and help."""
