"""Images: pictures and scans."""
