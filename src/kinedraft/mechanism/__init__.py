"""Links, joints and topology: the description that both roads start from."""
