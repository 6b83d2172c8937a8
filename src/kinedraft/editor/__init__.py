"""`kinedraft edit`: a local server, and a page on which a problem is typed, sketched and played.

The problem file's text is the only state. The page sends it with every request, and a gesture is answered
with the edited text.
"""
