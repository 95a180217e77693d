"""How often the advice, the test for two groups and the doubts are right, in simulated rounds."""
