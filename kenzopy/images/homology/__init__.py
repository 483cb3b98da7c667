"""From the kernels to a picture's pairs, bars, groups and reduction."""
