import json
import os
import signal
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import suppress

import dagster as dg
import pytest

from outputfloor.assets.resources import BuildSettings
from outputfloor.assets.run import run_build
from outputfloor.assets.sensor import edition_changed
from outputfloor.definitions import defs
from support.editions import heed_ctrl_c, read_csv, write_document
from support.panels import BOOK, table


@pytest.fixture
def edition(tmp_path):
    write_document(tmp_path / "edition/north-2024.csv", table(scale=1e6))
    return tmp_path / "edition"


def test_the_graph_runs_one_way():
    graph = defs.resolve_asset_graph()
    parents = {
        key.path[0]: sorted(parent.path[0] for parent in graph.get(key).parent_keys)
        for key in graph.get_all_asset_keys()
    }
    assert parents == {
        "documents": [],
        "extractions": ["documents"],
        "tables": ["documents", "extractions"],
        "pools": ["tables"],
        "results": ["pools"],
        "report": ["results"],
    }
    assert all(node.description and node.code_version for node in graph.asset_nodes)


def test_a_build_records_partitions_schemas_lineage_and_the_tables_that_fail_a_check(edition, tmp_path):
    write_document(edition / "south-2024.csv", table(BOOK | {"subtotal": (1700, None, None, 450)}, scale=1e6))
    result = run_build(edition, tmp_path / "out", pdf=False)
    assert len({event.partition for event in result.asset_materializations_for_node("extractions")}) == 2
    tables, pools, results = (
        result.asset_materializations_for_node(name)[0] for name in ("tables", "pools", "results")
    )
    assert tables.metadata["dagster/row_count"].value == 9
    for upstream, asset in ((tables, pools), (pools, results)):
        known = {column.name for column in upstream.metadata["dagster/column_schema"].value.columns}
        lineage = asset.metadata["dagster/column_lineage"].value.deps_by_column
        assert {source.column_name for sources in lineage.values() for source in sources} <= known
        assert all(column.description for column in asset.metadata["dagster/column_schema"].value.columns)
    assert [
        source.column_name for source in pools.metadata["dagster/column_lineage"].value.deps_by_column["pool_rw_irb"]
    ] == ["band", "ead", "rwa"]
    (failing,) = [check for check in result.get_asset_check_evaluations() if not check.passed]
    assert failing.check_name == "sum"
    assert failing.metadata["faults"].value[0].startswith("south-2024.csv, table 1")


def test_the_sensor_asks_for_a_run_only_when_the_edition_changes(edition, tmp_path):
    def tick(cursor):
        resources = {"request": BuildSettings(edition=str(edition), out=str(tmp_path / "out"))}
        with dg.DagsterInstance.ephemeral() as instance:
            return edition_changed(dg.build_sensor_context(instance, cursor=cursor, resources=resources))

    cursor = tick(None).cursor
    assert not tick(cursor).run_requests
    write_document(edition / "south-2024.csv", table(scale=2e6))
    changed = tick(cursor)
    assert len(changed.run_requests) == 1
    assert len(changed.dynamic_partitions_requests[0].partition_keys) == 2


def test_the_ui_serves_on_loopback_and_its_sensor_launches_a_build(edition, tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "outputfloor", "ui", edition, "--out", tmp_path / "out", "--port", str(port)]
    environment = {name: value for name, value in os.environ.items() if name != "DAGSTER_HOME"}
    log = tmp_path / "ui.log"
    with log.open("w") as file:
        ui = subprocess.Popen(
            command,
            stdout=file,
            stderr=file,
            cwd=tmp_path,
            env=environment,
            start_new_session=True,
            preexec_fn=heed_ctrl_c,
        )
    try:
        statuses, deadline = [], time.monotonic() + 300
        while not {"SUCCESS", "FAILURE"} & set(statuses) and ui.poll() is None and time.monotonic() < deadline:
            time.sleep(2)
            with suppress(OSError):
                statuses = run_statuses(port)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(ui.pid, signal.SIGINT)
        ui.wait(60)
    assert statuses == ["SUCCESS"], log.read_text()
    assert {row["lender"] for row in read_csv(tmp_path / "out/results/portfolios.csv")} == {"north"}
    assert (tmp_path / "out/report.pdf").exists()


def run_statuses(port):
    query = json.dumps({"query": "{ runsOrError { ... on Runs { results { status } } } }"}).encode()
    request = urllib.request.Request(f"http://127.0.0.1:{port}/graphql", query, {"Content-Type": "application/json"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request, timeout=10) as response:
        return [run["status"] for run in json.load(response)["data"]["runsOrError"]["results"]]
