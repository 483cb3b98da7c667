"""Where a bar lies in its picture: regions, tight cycles and label images."""
