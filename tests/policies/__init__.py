"""On-line policies on which the search is measured, and a referee that gives a second opinion."""
