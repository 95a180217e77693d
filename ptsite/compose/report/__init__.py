"""A round's report as blocks, the same for the web, sealed or not, and for print."""
