"""From forms to closures."""
