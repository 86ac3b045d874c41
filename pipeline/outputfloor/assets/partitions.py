"""One Dagster partition for each document, named by its checksum so that a reissued report is a new partition."""

import re
from collections.abc import Sequence

import dagster as dg

from outputfloor.edition.model import Document

DOCUMENTS = dg.DynamicPartitionsDefinition(name="documents")


def partition_key(document: Document) -> str:
    # Dagster gives a meaning to some punctuation in a key.
    return f"{re.sub(r'[^A-Za-z0-9]+', '-', document.name)}-{document.sha256[:12]}"


def sync_partitions(instance: dg.DagsterInstance, documents: Sequence[Document]) -> list[str]:
    """Returns the keys, in Dagster's order."""
    name, keys = str(DOCUMENTS.name), list(dict.fromkeys(map(partition_key, documents)))
    for gone in set(instance.get_dynamic_partitions(name)) - set(keys):
        instance.delete_dynamic_partition(name, gone)
    if keys:
        instance.add_dynamic_partitions(name, keys)
    return list(instance.get_dynamic_partitions(name))
