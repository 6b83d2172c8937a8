"""The mechanism, its polygons and its graphs through the whole cycle, as frames for a web page."""
