"""What a token is, and the classes of characters that both tokenizers share."""

Token = tuple[str, int, int]  # kind, start, end

# A byte order mark and DOS's end-of-file mark are left over when files are joined.
SPACE = r"\s\ufeff\x1a"
CONSTITUENT = rf"""[^{SPACE}()'"`,;|\\\x00-\x08]"""
