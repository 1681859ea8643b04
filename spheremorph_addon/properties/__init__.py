"""What objects and scenes store, and the options that operators share with the sidebar."""
