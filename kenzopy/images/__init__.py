"""Digital pictures of any dimension as filtered chain complexes."""
