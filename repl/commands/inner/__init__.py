"""Kenzo's inner functions: the steps of its constructions, which ported scripts may call."""
