"""The steps of the real engine, recorded as data and shown as text, LaTeX or a page."""
