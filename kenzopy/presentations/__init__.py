"""Groups given by generators and relators."""
