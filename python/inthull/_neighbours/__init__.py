"""Other libraries' objects to and from plain data. No library is imported until it is used."""
