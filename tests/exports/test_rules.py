"""A worksheet can be solved from its own text."""

import re
from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings

from fisher_core import Market
from fisher_core.figures.worksheets import checkpoints_of, rules_for
from fisher_core.teaching.examples import EXAMPLES
from fisher_core.teaching.recording import record
from fisher_core.views.scene import build_scene
from tests.exports import student
from tests.exports.reading import example, pdf_pages, text_of
from tests.markets import ALGORITHMS, tied_markets


def rules_text(recording):
    return " ".join(rule.text for rule in rules_for(recording, build_scene(recording)))


def key_of(recording):
    states = [recording.events[c.step].state for c in checkpoints_of(build_scene(recording))]
    return [
        ({j: p for j, p in enumerate(s.prices) if p}, s.edges, s.frozen_goods, s.frozen_buyers)
        for s in states
    ]


def worked(market, algorithm, text):
    """The sheet asks for at most the start and eight phases."""
    given = re.search(r"Use ε = (.*?)\.( |$)", text)
    epsilons = [Fraction(e.replace("−", "-")) for e in given[1].split(", then ")] if given else []
    return list(islice(student.Student(market, text).answers(algorithm, epsilons), 9))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_printed_sheet_alone_leads_to_its_key(algorithm):
    text = text_of(*pdf_pages(example("stall", algorithm), "worksheet"))
    rows = [row.split() for row in re.findall(r"(?:Ada|Ben)((?: \d+){3})", text)]
    market = Market([row[0] for row in rows], [row[1:] for row in rows])
    assert worked(market, algorithm, text) == key_of(example("stall", algorithm))


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_the_rules_lead_to_the_key_of_every_small_example(algorithm):
    small = [k for k, e in EXAMPLES.items() if max(len(e.market.buyers), len(e.market.goods)) <= 6]
    assert {"stall", "tight-twice", "same-price-twice", "lemma-14", "left-out"} <= set(small)
    for name in small:
        recording = example(name, algorithm)
        assert worked(recording.market, algorithm, rules_text(recording)) == key_of(recording), name


@pytest.mark.parametrize("algorithm", ALGORITHMS)
@settings(max_examples=60)
@given(market=tied_markets(buyers=5, goods=5))
def test_the_rules_lead_to_the_key_despite_ties(algorithm, market):
    recording = record(market, algorithm)
    assert worked(market, algorithm, rules_text(recording)) == key_of(recording)


@pytest.mark.parametrize(
    ("market", "algorithm", "sentence"),
    [
        (EXAMPLES["stall"].market, "scaling", student.EDGE_FREEZES),
        (Market([5, 4], [[2, 1, 1], [1, 2, 2]]), "scaling", student.AFRESH),
        (EXAMPLES["same-price-twice"].market, "basic", student.TIES),
        (EXAMPLES["tight-twice"].market, "basic", student.UNUSED_EDGES),
    ],
)
def test_without_one_of_its_sentences_a_sheet_goes_wrong(market, algorithm, sentence):
    recording = record(market, algorithm)
    assert worked(market, algorithm, rules_text(recording)) == key_of(recording)
    try:
        answers = worked(market, algorithm, rules_text(recording).replace(sentence, ""))
    except student.Stuck:
        answers = None
    assert answers != key_of(recording)
