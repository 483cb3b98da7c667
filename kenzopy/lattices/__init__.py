"""Integer linear algebra on sparse vectors: Smith and echelon forms, subquotients, groups."""
