"""
The schedule of a search: the methods that take turns, and the refusal if none can go on.

The plain method goes through levels of information sets. The optional methods are the code's
algebraic structure, its shifts, information-set decoding, clusters or cycles on sparse checks, and
the order bound on the points of an evaluation code. Every method reports to ``Found`` and
``Proof``, so a poor choice here costs only time.
"""

from collections.abc import Iterator
from contextlib import closing
from functools import partial
from math import inf

from ..._common import costs
from ..._common.arrays.arithmetic import encode_word
from ..._common.costs.rounds import Round
from ..._common.counting import COUNTLESS
from ..._common.runtime import switch
from ..._common.runtime.meter import Meter
from ..._common.runtime.refusals import blame, too_large
from ..._common.runtime.turns import Method, Retrying, Stepwise, crash_among, take_turns
from ..._common.types import Array
from ...errors import TooLargeError
from .direct_sums import search_summands, splits
from .found import Goal
from .isd import InformationSetDecoding
from .proof import Coverage, DistanceBound
from .rounds import LevelRounds
from .search import Search
from .sparse.clusters import ClusterRounds
from .sparse.cycles import shortest_cycles


def finish(search: Search) -> None:
    """
    Search to the end, or raise ``TooLargeError`` when no method can afford to go on.

    What a search among the codewords has found and proved is kept for later ones, however it ends.
    """
    try:
        if splits(search):
            search_summands(search, finish)
        else:
            _search_whole(search)
    finally:
        if not search.in_coset:
            search.context.bounds[-1].by_search(search.proof)
            if search.found.best is not None:
                search.context.lightest = search.found.best
    search.found.rows()  # which drops the repeats, and so tells the list's true length
    _require_room(search)


def _search_whole(search: Search) -> None:
    """Search a code without taking it apart. A small code is finished by the opening scan."""
    search.open()
    if not _is_done(search):
        _take_turns(search)
    if search.proof.shift:
        search.found.close_under(search.proof.shift, search.meter)


def _take_turns(search: Search) -> None:
    """
    Let all methods that may serve take turns. The methods that examine the code have a meter of
    their own.
    """
    meter, context = search.meter, search.context
    beyond_limit = max(0, costs.structure.LEAST_ALLOWANCE - meter.allowance)
    examining = Meter("examining the code", None, meter.left + beyond_limit)
    share = costs.structure.SHARE_OF_ALGEBRAIC if context.structure.is_algebraic() else 1
    isd = InformationSetDecoding(search)

    def is_done() -> bool:
        """Return whether the search has ended. If not, renew its budget where that is due."""
        if _is_done(search):
            return True
        search.renew_budget()
        return False

    with examining, closing(LevelRounds(search, isd)) as rounds:
        methods = [rounds, isd, Stepwise("structure", examining, _by_structure(search), share)]
        if not search.in_coset:
            methods.append(Stepwise("shifts", examining, context.look_for_shift()))
        methods += _on_sparse_checks(search, examining)
        methods += _on_points(search, examining)
        if not take_turns(methods, is_done):
            refusal = _too_long(search, rounds.last_round())
            blame(refusal, crash_among(methods))
            raise refusal


def _on_sparse_checks(search: Search, examining: Meter) -> Iterator[Method]:
    """Yield the methods for sparse checks whose work the proof would accept."""
    graph, proof = search.context.graph, search.proof
    if graph is None:
        return
    if (
        graph.is_graphic
        and proof.accepts(Coverage.A_LIGHTEST_CODEWORD)
        and switch.bias("cycles") <= 1
    ):
        cycles = shortest_cycles(graph, search.found, proof)
        yield Stepwise("cycles", search.meter, cycles, costs.sparse.SHARE_OF_CYCLES)
    elif proof.accepts(Coverage.MINIMAL_WORDS):
        yield ClusterRounds(search, graph)
        if proof.accepts(Coverage.ONE_IMAGE_OF_EACH_MINIMAL_CODEWORD):
            share = costs.sparse.SHARE_OF_SYMMETRIES
            yield Stepwise("symmetries", examining, graph.look_for_symmetries(), share)


def _on_points(search: Search, examining: Meter) -> Iterator[Method]:
    """Yield the method of the order bound, if the code has points or augments one that has."""
    structure, word = search.context.structure, search.word
    origin = structure.origin
    if origin.parent and origin.word is not None and word is None:
        word = encode_word(structure.cover.arith, origin.word, 1)
        structure = origin.parent()
    order = structure.order
    serves_goal = search.found.lightest_only or (
        word is not None and search.found.goal is Goal.WORDS
    )
    if order is None or not serves_goal:
        return

    def find_light_words() -> None:
        """Raise the bound on the distance, and offer words that may meet it."""
        for words in order.light_words(examining):
            search.found.add(words)
            if search.proof.is_complete():
                return

    def decode(received: Array) -> None:
        """Offer the errors that majority voting finds, until one is proved to be the lightest."""
        for error in order.near_words(received, examining):
            _take_near_word(search, error, structure.bound)
            if search.proof.is_complete():
                return

    task = find_light_words if word is None else partial(decode, word)
    first = costs.rounds.ERROR_OF_ESTIMATES * order.first_steps()
    yield Retrying(
        "order bound", examining, task, inf, costs.evaluation.SHARE_OF_ORDER_BOUND, first
    )


def _take_near_word(search: Search, error: Array, bound: DistanceBound) -> None:
    """
    Give a search a light word of a coset of the code that has this ``bound``.

    The search is in that coset, or among the words of the augmented code. By Corollary 2.3 of [AT],
    the error is then the lightest of those.
    """
    if not search.in_coset:
        if not error[:-1].astype(bool).any():
            return
        error[-1:] = search.context.cover.arith.zeros((1,))  # here it is a codeword
    search.found.add(error[None])
    search.proof.by_near_word(error, bound)


def _by_structure(search: Search) -> Iterator[float]:
    """Decode by algebraic checks or, for codewords, raise the bound by them. Yield the prices."""
    structure, found = search.context.structure, search.found
    if search.word is not None:
        error = yield from structure.near_word(search.word)
        if error is not None:
            _take_near_word(search, error, structure.bound)
        return
    origin = structure.origin
    arith = structure.cover.arith
    generator = structure.cover.generator
    if origin.parent and origin.word is not None:
        parent = origin.parent()
        error = yield from parent.near_word(encode_word(arith, origin.word, 1))
        if error is not None:
            _take_near_word(search, error, parent.bound)
    yield from structure.examine()
    # The given rows are often light, as the shifts of a generator polynomial are.
    yield costs.structure.WEIGHING_ROWS(rows=generator.nrows())
    rows = map(generator.row, range(generator.nrows()))
    found.add(encode_word(arith, min(rows, key=lambda row: row.hamming_weight()), 0)[None])


def _require_room(search: Search) -> None:
    """Refuse a list that is too long, unless a lighter word could still replace it."""
    found = search.found
    if found.overflow and (not found.lightest_only or found.radius <= search.proof.lower):
        advice = "That estimate counts only the words that have been found so far."
        raise too_large("listing the words", "max_entries", found.overflow, advice)


def _is_done(search: Search) -> bool:
    """
    Return whether the proof of a search is complete. If not, show the bounds so far on the progress
    bar.
    """
    _require_room(search)
    if search.proof.is_complete():
        return True
    lower, upper = search.bounds()
    search.meter.status = f"{lower} <= {search.symbol} <= {upper}"
    return False


def _advice(search: Search, steps: float) -> str:
    """Say what the user might do in place of a search whose last round takes these steps."""
    proof, goal = search.proof, search.found.goal
    if goal is Goal.ANY:
        return "Random information sets met no codeword within max_errors. There may still be one."
    advice = "The cost grows exponentially on both routes, and this route is the cheaper one."
    if not search.in_coset:
        return f"{advice} distance_bounds() never refuses."
    if not search.is_bounded:
        advice += " A small max_errors or radius bounds the search."
    if goal is Goal.LIGHTEST:
        weight = proof.goal() if search.is_bounded else proof.lower
        expected = search.planner.isd_plan(weight, costs.work.TASK).expected
        if costs.rounds.is_worth_advising(expected, steps, search.meter.left):
            arguments = "proof=False" if search.is_bounded else "max_errors and proof=False"
            advice += f" With {arguments}, colon_decode accepts any codeword within max_errors."
    return advice


def _too_long(search: Search, last: Round) -> TooLargeError:
    """Return the refusal of a search that is expected to end with this round."""
    estimate = min(search.meter.spent + last.steps, COUNTLESS)
    advice = _advice(search, last.steps)
    if search.found.lightest_only:
        lightest = last.weight + (search.found.goal is not Goal.LIGHTEST)
        advice = f"That assumes that no word lighter than {lightest} turns up. {advice}"
    return too_large("finishing the search", "max_steps", estimate, advice)
