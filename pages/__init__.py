"""The Streamlit pages beyond the first. Their shared parts are in `ui`."""
