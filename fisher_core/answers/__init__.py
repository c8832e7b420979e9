"""What the server answers to a visitor's place. The browser owns the place; nothing here does."""
