"""Classes and generic functions. Like the commands, each file is imported on first use."""
