"""Each claim holds on some run, and its check fires on another: a real one, or a doctored one."""

from dataclasses import replace
from fractions import Fraction

import pytest
from hypothesis import given, settings

from fisher_core import Market
from fisher_core.algorithms.flow import Network
from fisher_core.teaching.narration.searches import Searches
from fisher_core.teaching.paper import claims
from fisher_core.teaching.recording import record
from fisher_core.teaching.words import plain
from tests.engine import brute
from tests.markets import ALGORITHMS, reference, tied_markets


def finding(recording, source):
    return next(f for f in claims.check_claims(recording) if f.claim.source == source)


def doctored(recording, step, epsilon=None, **changes):
    """The run with one state changed, as a faulty algorithm might have left it."""
    event = recording.events[step]
    state = replace(event.state, _snapshot=event.state._snapshot._replace(**changes))
    events = list(recording.events)
    events[step] = replace(event, state=replace(state, epsilon=epsilon or state.epsilon))
    return replace(recording, events=tuple(events))


@pytest.mark.parametrize("claim", claims.CLAIMS, ids=lambda claim: claim.source)
def test_each_claim_holds_on_a_run_that_puts_it_to_the_test(claim):
    algorithm = claim.algorithms[0]
    name = "many-iterations" if claim.source.startswith("Lemma 14") else "picnic"
    found = finding(record(reference(name), algorithm), claim.source)
    assert found.readings > 0
    assert (found.failures, found.verdict) == (0, "holds")


@pytest.mark.parametrize(
    ("name", "algorithm", "source", "figures"),
    [
        ("lemma-14", "scaling", "Lemma 14", "phase 2 began, Good 1 cost 2, against 3 of money"),
        ("lemma-14", "scaling", "Lemma 14, gain", "Phase 2 gains 1; ε = 1.1."),
        ("tight-twice", "basic", "Lemma 10", "Good 2: tight at 1, then at 1, a rise of 0"),
        ("many-iterations", "scaling", "Lemma 9", "New edges in phase 2: 3; n = 2."),
    ],
)
def test_a_claim_fails_on_its_counterexample_and_says_why(name, algorithm, source, figures):
    found = finding(record(reference(name), algorithm), source)
    assert found.verdict == "fails"
    assert figures in plain(found.closest.figures)
    assert found.closest.why.count(".") == 2


def test_a_shortfall_in_the_first_phase_of_an_epoch_is_harmless():
    findings = claims.check_claims(record(reference("picnic"), "scaling"))
    short = {f.claim.source: f.verdict for f in findings if f.failures}
    assert short == {"Lemma 14": "harmless", "Lemma 14, gain": "harmless"}


def test_a_claim_that_a_run_never_meets_is_untested():
    assert finding(record(Market([1], [[1]]), "basic"), "Lemma 10").verdict == "untested"


def test_a_broken_invariant_is_never_harmless():
    prices = tuple(map(Fraction, (3, 2, 2, 1)))
    recording = doctored(record(reference("picnic"), "basic"), 1, prices=prices)
    readings = claims.Meter(recording).invariant()
    assert [reading.harmless for reading in readings if not reading.holds] == [False]


@settings(max_examples=150)
@given(tied_markets())
def test_lemmas_9_and_14_fail_only_in_a_phase_where_an_edge_froze_its_buyer(market):
    recording = record(market, "scaling")
    froze = {e.state.phase for e in recording.events if getattr(e, "newly_frozen_buyers", None)}
    for found in claims.check_claims(recording):
        if found.verdict == "fails":
            assert recording.events[found.closest.step].state.phase in froze
            assert "our reading" in found.summary


NOBODY, TINY = frozenset(), Fraction(1, 10**12)


@pytest.mark.parametrize(
    ("source", "algorithm", "step", "changes"),
    [
        ("Invariant (Lemma 2)", "basic", 2, {"prices": tuple(map(Fraction, (3, 2, 2, 1)))}),
        ("Lemma 3", "basic", 2, {"buyers_of": (frozenset({2}), NOBODY, frozenset({0}), NOBODY)}),
        ("Lemma 8", "basic", 2, {"prices": (2 - TINY, Fraction(2), Fraction(2), Fraction(1))}),
        ("Lemma 11", "basic", 2, {"prices": (TINY,) * 4}),
        ("Surplus bound (§6)", "scaling", 13, {"epsilon": Fraction(1, 5)}),
    ],
)
def test_a_check_fires_on_a_doctored_state(source, algorithm, step, changes):
    recording = doctored(record(reference("picnic"), algorithm), step, **changes)
    claim = next(claim for claim in claims.CLAIMS if claim.source == source)
    failed = [r.step for r in claim.measure(claims.Meter(recording)) if not r.holds]
    assert failed == [step]


def test_lemma_7_fires_on_a_search_that_is_too_long(monkeypatch):
    monkeypatch.setattr(claims, "searches", lambda *_: Searches([None] * 5))
    assert finding(record(reference("picnic"), "basic"), "Lemma 7").failures == 6


def test_progress_fires_on_a_phase_that_makes_none():
    recording = record(reference("picnic"), "balanced")
    first = next(e for e in recording.events if e.kind == "active_set_chosen")
    stuck = replace(recording, events=(recording.events[0], first, first, recording.events[-1]))
    assert finding(stuck, "Progress (our factor)").failures == 1


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=60)
@given(tied_markets())
def test_only_the_known_claims_ever_fail(algorithm, market):
    known = {"basic": {"Lemma 10"}, "scaling": {"Lemma 9", "Lemma 14", "Lemma 14, gain"}}
    failing = {f.claim.source for f in claims.check_claims(record(market, algorithm)) if f.failures}
    assert failing <= known.get(algorithm, set())


@given(tied_markets())
def test_the_least_loose_set_is_the_least_of_all_subsets(market):
    for event in record(market, "scaling").events:
        cost, edges = brute.costs(market, event.state), event.state.edges
        spare = {
            s: brute.money(market, brute.gamma(edges, s)) - sum(cost[j] for j in s)
            for s in brute.subsets(cost)
        }
        network = Network(market.budgets, {j: brute.gamma(edges, {j}) for j in cost})
        assert not cost or spare[claims._least_loose(network, cost)] == min(spare.values())
