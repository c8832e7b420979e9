"""The tables and bars under the player, as HTML. pages/tabs/panels.css styles them."""
