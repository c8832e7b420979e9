"""The tables and bars under the player, as HTML. browser/tabs/panels.css styles them."""
