"""Threads and their contact as mathematics, with no CAD kernel."""
