"""From a picture of a question sheet to straight pencil lines in paper millimetres. It knows no kinematics."""
