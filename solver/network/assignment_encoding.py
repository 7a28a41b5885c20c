"""All-different and global cardinality: the flow constraint, with words of their own."""

from solver.network.encoding import NetworkEncoding
from solver.network.wording.assignment import AssignmentWords
from solver.network.wording.words import NetworkWords
from solver.pacing import cached_property


class AssignmentEncoding(NetworkEncoding):
    @cached_property
    def words(self) -> NetworkWords:
        # Where flows can be fractions, "at most 0" and "at least 1" are no longer opposites.
        words = NetworkWords if self.scale.places else AssignmentWords
        return words(self.for_words())
