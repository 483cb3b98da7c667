"""The prompt, and the process's own streams."""
