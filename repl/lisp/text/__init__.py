"""Text in and out: the reader, the printer, streams and `format`."""
