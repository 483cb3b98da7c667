"""One picture in blocks: each pairs what it can alone, and neighbours join what is left."""
