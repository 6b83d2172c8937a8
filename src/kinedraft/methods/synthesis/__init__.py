"""The sizes of a quick-return mechanism, constructed from the motion that is wanted."""
