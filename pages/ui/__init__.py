"""What the pages share: the session, the frame, the toolbar and the components."""
