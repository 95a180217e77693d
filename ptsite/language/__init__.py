"""The catalogues, and sentences, numbers and dates as a language writes them."""
