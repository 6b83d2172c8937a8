"""The drawing board: exact geometry, and constructions recorded as steps that can be replayed."""
