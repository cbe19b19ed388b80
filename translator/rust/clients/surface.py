"""A crate as another crate sees it."""

from ..lower.shared import Shared
from .leaks import Leaks
from .lending import Lending
from .signatures import Signatures
from .visibility import Visibility
from .words import Words


class Surface(Visibility):
    def __init__(self, shared: Shared) -> None:
        super().__init__(shared)
        self.words = Words(self)
        self.signatures = Signatures(self, self.words)
        self.leaks = Leaks(self, self.words, self.signatures)
        self.lending = Lending(self, self.words, self.signatures)
