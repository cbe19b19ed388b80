"""Many texts in a form that loads quickly. Neighbours are much alike, so they are compressed together."""

import zlib
from collections.abc import Iterable, Iterator, Mapping

_BLOCK = 100_000  # bytes, before compression


class Packed(Mapping[str, str]):
    def __init__(self, texts: Iterable[tuple[str, str]]) -> None:
        self._blocks: list[bytes] = []
        self._places: dict[str, tuple[int, int, int]] = {}
        block = bytearray()
        for name, text in texts:
            start = len(block)
            block += text.encode()
            self._places[name] = len(self._blocks), start, len(block)
            if len(block) > _BLOCK:
                self._blocks.append(zlib.compress(block))
                block.clear()
        self._blocks.append(zlib.compress(block))

    def __getitem__(self, name: str) -> str:
        block, start, end = self._places[name]
        return zlib.decompressobj().decompress(self._blocks[block], end)[start:end].decode()

    def __contains__(self, name: object) -> bool:
        return name in self._places

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)
