"""Files that people write or save: text in any encoding, settings, and matrices."""
