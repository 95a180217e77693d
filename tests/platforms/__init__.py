"""Other browsers, Windows, the newest Python and a PDF validator: `make test-platforms`."""
