"""Kenzo transcripts: reading them, replaying them, and turning them into scripts."""
