"""The desk: local web pages over the functions of `workflow`. It holds no rule of its own."""
