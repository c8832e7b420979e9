"""The server around the app: how it starts, its routes and its compression."""
