"""Good drawings of a graph: the round one if it is 3-connected, and the even one of any."""
