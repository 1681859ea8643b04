"""One triangulation for two drawings of a planar graph (after Aronov, Seidel and Souvaine)."""
