"""The pictures: one scene, drawn by the player, by matplotlib and in plotly charts."""
