"""What a report, an own page or a certificate says, as blocks for any medium."""
