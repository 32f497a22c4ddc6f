"""The faulty policies on which the search may be tuned."""
