"""Five published studies, reproduced. printed/ holds the figures as their authors printed them."""
