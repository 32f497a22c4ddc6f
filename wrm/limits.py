"""How much wrm takes in. Each limit is far above real use, and is stated in the manual."""

from wrm.errors import InputError

#: Bytes in a file, or on standard input.
MAX_FILE_BYTES = 256 * 2**20
#: Levels of lists, objects or elements, one within another, in JSON, GML and XML.
MAX_NESTING = 100
#: Nodes, and links, in an instance or a topology that is read from a file.
MAX_NODES = 2_000_000
MAX_LINKS = 2_000_000
#: Lines of a problem that is not JSON; words on one line; numbers in a file of bare numbers; and
#: lists, objects or elements in JSON, GML and XML. A few packed bytes may hold far more than any
#: case needs, so these are counted before anything is built.
MAX_ITEMS = 12_000_000
#: Lines of any other file, and values in JSON.
MAX_VALUES = 40_000_000
#: Nodes, and links, that a Set Cover or Steiner problem may expand to.
MAX_EXPANSION = 1_000_000
#: Wavelengths on a link.
MAX_WAVELENGTHS = 4096
#: A weight. A ratio of two costs then still fits a float.
MAX_WEIGHT = 10**100
#: Decimal places of a weight in a file.
MAX_DECIMALS = 60
#: Bytes that a command under test may print for one instance.
MAX_COMMAND_OUTPUT = 16 * 2**20
#: Characters in a --bound expression.
MAX_BOUND_LENGTH = 1_000


def check_limit(number: int, limit: int, what: str) -> None:
    """Raise InputError if there are more than `limit` of `what`, a plural."""
    if number > limit:
        raise InputError(f"more than the limit of {limit:,} {what}")


def check_expansion(*, nodes: int, links: int) -> None:
    """Raise InputError if a conversion would make an instance that is too large."""
    for number, what in ((links, "links"), (nodes, "nodes")):
        if number > MAX_EXPANSION:
            raise InputError(
                f"it would expand to {number:,} {what}, more than the limit of {MAX_EXPANSION:,}"
            )


#: RFC 8259 promises no more of a JSON library than the integers that a double holds.
MAX_JSON_INTEGER = 2**53 - 1
