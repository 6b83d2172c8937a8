"""From a picture of a question sheet to pencil lines in paper millimetres. It knows no kinematics."""
