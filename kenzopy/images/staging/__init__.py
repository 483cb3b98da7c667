"""When each pixel enters: filtrations, masks, and the stages in any window."""
