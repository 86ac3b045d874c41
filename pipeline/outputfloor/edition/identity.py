"""Whom each document was taken for, held against the name that it gives itself."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import combinations

from outputfloor.edition.model import Document, Edition
from outputfloor.edition.names import may_be_same_lender, names_a_lender, naming_words, same_lender
from outputfloor.edition.summary import Summary

_COUNTED_APART = "Each counts as a lender in the averages."


def keep_lenders_apart(edition: Edition, summaries: Mapping[str, Summary]) -> Edition:
    """Files that share a name but may come from different banks each become a lender of their own."""
    mixed = {
        lender
        for lender, documents in _by_lender(edition).items()
        if _may_be_different_banks(lender, [summaries[document.name] for document in documents])
    }
    documents = (
        replace(document, lender=document.name) if document.lender in mixed and not document.assigned else document
        for document in edition.documents
    )
    return replace(edition, documents=tuple(documents))


def proposed_lenders(edition: Edition, summaries: Mapping[str, Summary]) -> dict[str, str]:
    """For each document that edition.toml does not assign, the lender that its own text points to."""
    members = [lender.name for lender in edition.lenders]
    publishers = {document: summaries[document.name].publisher or "" for document in edition.documents}
    lender_of = {publisher: each.lender for each, publisher in publishers.items() if each.assigned and publisher}
    proposals = {}
    # Shortest first, so that "Santander" is claimed by the group before a subsidiary that shares the word.
    for document, publisher in sorted(publishers.items(), key=lambda pair: len(naming_words(pair[1]))):
        if document.assigned or not publisher:
            continue
        borne_out = document.lender in members and may_be_same_lender(document.lender, publisher)
        if borne_out or summaries[document.name].lei:
            lender_of.setdefault(publisher, document.lender)
        proposals[document.name] = lender_of.setdefault(publisher, _lender_for(publisher, members, lender_of))
    return dict(sorted(proposals.items()))


def doubts(edition: Edition, summaries: Mapping[str, Summary]) -> list[str]:
    """Sentences on one name that covers several banks, and on one bank that may enter under several names."""
    mixed = [
        f"The documents taken for {lender} name different banks: {', '.join(publishers)}."
        for lender, documents in _by_lender(edition).items()
        if _disagree(publishers := _publishers([summaries[each.name] for each in documents]))
        and (not all(each.assigned for each in documents) or _rivals([summaries[each.name] for each in documents]))
    ]
    lenders_of = _lenders_by_publisher(edition, summaries)
    entering = [each.lender for each in edition.documents if summaries[each.name].tables and not each.assigned]
    alike = [
        f"{one} and {other} may be one group. {_COUNTED_APART}"
        for one, other in possible_groups(entering)
        if not any({one, other} <= set(lenders) for lenders in lenders_of.values())
    ]
    assigned = {document.lender for document in edition.documents if document.assigned}
    repeated = [
        f"{bank} seems to enter {len(lenders)} times, as {', '.join(lenders)}. {_COUNTED_APART}"
        for bank, lenders in lenders_of.items()
        if len(lenders) > 1 and not assigned.issuperset(lenders)
    ]
    return mixed + alike + repeated


def possible_groups(lenders: Iterable[str]) -> list[tuple[str, str]]:
    """Pairs of which one name is part of the other, as a group's is of its subsidiary's."""
    pairs = combinations(dict.fromkeys(lenders), 2)
    return [(one, other) for one, other in pairs if may_be_same_lender(one, other) and not same_lender(one, other)]


def _lenders_by_publisher(edition: Edition, summaries: Mapping[str, Summary]) -> dict[str, list[str]]:
    found: dict[str, list[str]] = defaultdict(list)
    for document in edition.documents:
        if (summary := summaries[document.name]).tables and summary.publisher:
            bank = next((name for name in found if same_lender(name, summary.publisher)), summary.publisher)
            if document.lender not in found[bank]:
                found[bank].append(document.lender)
    return found


def _lender_for(publisher: str, members: list[str], lender_of: dict[str, str]) -> str:
    """A member named like the publisher; else one whose name is part of it and that no other bank has claimed."""
    names = {member: member for member in members} | lender_of
    same = [lender for name, lender in names.items() if same_lender(name, publisher)]
    alike = [member for member in members if may_be_same_lender(member, publisher) and member not in lender_of.values()]
    return same[0] if same else alike[0] if len(alike) == 1 else publisher


def _by_lender(edition: Edition) -> dict[str, list[Document]]:
    groups = defaultdict(list)
    for document in edition.documents:
        groups[document.lender].append(document)
    return groups


def _may_be_different_banks(lender: str, summaries: list[Summary]) -> bool:
    """A file name such as "Pillar 3" is no evidence, so all its documents must name the one bank."""
    if len({each.lei for each in summaries if each.lei}) > 1:
        return True
    if not names_a_lender(lender):
        named = [each.publisher or "" for each in summaries if each.tables]
        return not all(one and same_lender(one, other) for one, other in combinations(named, 2))
    # A bank can change its name, so a file name that one of the documents bears out, in one currency, is believed.
    publishers = _publishers(summaries)
    borne_out = any(may_be_same_lender(lender, publisher) for publisher in publishers)
    one_currency = len({summary.currencies for summary in summaries if summary.currencies}) <= 1
    return _disagree(publishers) and not (borne_out and one_currency)


def _rivals(summaries: list[Summary]) -> bool:
    """A bank can be renamed between two reports, but not have two names at one date."""
    pairs = combinations(summaries, 2)
    return any(
        one.dates and one.dates[-1:] == other.dates[-1:] and one.gainsays(other.bank_name) for one, other in pairs
    )


def _publishers(summaries: list[Summary]) -> list[str]:
    return sorted({each.bank_name for each in summaries if each.bank_name})


def _disagree(publishers: list[str]) -> bool:
    return not all(may_be_same_lender(one, other) for one, other in combinations(publishers, 2))
