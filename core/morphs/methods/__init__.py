"""The three ways from one drawing to another: Sink, One Bend and Stay Full."""
