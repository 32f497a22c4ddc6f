"""The faulty policies that are written once the tuning is over. Nothing is tuned on them."""
