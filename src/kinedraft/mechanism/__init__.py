"""Links, joints and topology: the description that the constructions and the equations start from."""
