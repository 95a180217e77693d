"""The sizes beyond which input is refused."""

from ptsite.errors import InputError, Place, refusal

FILE_BYTES = 50_000_000
UNPACKED_BYTES = 250_000_000
YAML_BYTES = 1_000_000
PARTICIPANTS = 5_000
SERIES = 2_000
RESULTS = 1_000_000
PIECES = 1000
QUESTIONS = 100
CHOICES = 100
ATTACHMENTS = 50
NESTING = 10
REPLICATES = 100
ID_LENGTH = 40
COLUMNS = 256
ROWS = 1_100_000
FAULTS_IN_A_FILE = 200


def beyond(place: Place, limit: int, things: str) -> InputError:
    return refusal(place, f"the round has more than the limit of {limit:,} {things}.", "Split it.")
