"""The mechanism itself, in the usual symbols and with its dimensions."""
