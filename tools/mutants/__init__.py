"""The mutation study: how many one-token slips in the listings `regress` catches."""
