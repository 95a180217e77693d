"""A message as Outlook saves it: [MS-OXMSG] in a compound file of [MS-CFB], version 3."""

import struct

SECTOR, MINI_SECTOR, CUTOFF = 512, 64, 4096
END, FREE, OF_THE_FAT = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
STORAGE, STREAM, ROOT = 1, 2, 5


def outlook_message(headers, *attachments):
    """Each attachment is a name with its content."""
    count = len(attachments)
    tree = _properties(struct.pack("<8x4I8x", 0, count, 0, count), {0x007D: headers})
    for index, (name, content) in enumerate(attachments):
        own = {0x3707: name, 0x3701: content.encode() if isinstance(content, str) else content}
        tree[f"__attach_version1.0_#{index:08X}"] = _properties(bytes(8), own)
    return _compound_file(tree)


def _properties(header, values):
    streams = {}
    for name, value in values.items():
        kind, data = (0x1F, value.encode("utf-16-le")) if isinstance(value, str) else (0x102, value)
        header += struct.pack("<HHII4x", kind, name, 6, len(data))
        streams[f"__substg1.0_{name:04X}{kind:04X}"] = data
    return streams | {"__properties_version1.0": header}


class _Sectors:
    def __init__(self, size):
        self.size, self.data, self.table = size, b"", []

    def add(self, data):
        start, count = len(self.table), -(-len(data) // self.size)
        self.data += data.ljust(count * self.size, b"\0")
        self.table += [*range(start + 1, start + count), END][:count]
        return start if count else END


def _numbers(numbers, count):
    return struct.pack(f"<{count}I", *numbers, *[FREE] * (count - len(numbers)))


def _compound_file(tree):
    large, small, entries = _Sectors(SECTOR), _Sectors(MINI_SECTOR), []

    def enter(name, content, kind):
        entries.append(entry := {"name": name, "kind": kind, "right": FREE, "child": FREE})
        index = len(entries) - 1
        entry |= {"start": 0, "size": 0}
        if kind == STREAM:
            entry["start"] = (small if len(content) < CUTOFF else large).add(content)
            entry["size"] = len(content)
        for own in (
            sorted(content, key=lambda x: (len(x), x), reverse=True) if kind != STREAM else ()
        ):
            child = enter(own, content[own], STORAGE if isinstance(content[own], dict) else STREAM)
            entries[child]["right"], entry["child"] = entry["child"], child
        return index

    enter("Root Entry", tree, ROOT)
    entries[0] |= {"start": large.add(small.data), "size": len(small.data)}
    mini_sectors = -(-len(small.table) // 128)
    mini_table = large.add(_numbers(small.table, 128 * mini_sectors))
    directory = large.add(
        b"".join(
            struct.pack(
                "<64sHBB3I36xIQ",
                one["name"].encode("utf-16-le"),
                2 * len(one["name"]) + 2,
                *(one["kind"], 1, FREE, one["right"], one["child"], one["start"], one["size"]),
            )
            for one in entries
        )
    )
    first, count = len(large.table), len(large.table) // 127 + 1
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H6x9I",
        *(0x3E, 3, 0xFFFE, 9, 6, 0, count, directory, 0, CUTOFF, mini_table, mini_sectors, END, 0),
    )
    table = _numbers([*large.table, *[OF_THE_FAT] * count], 128 * count)
    return header + _numbers(range(first, first + count), 109) + large.data + table
