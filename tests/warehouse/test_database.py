import subprocess
import sys

import pytest

from outputfloor.errors import InputError
from outputfloor.warehouse import read_panel
from support.panels import panel_of, table

HOLD = "import duckdb, sys; held = duckdb.connect(sys.argv[1]); print(flush=True); sys.stdin.read()"


@pytest.fixture
def database(tmp_path):
    panel_of(tmp_path, {"north-2024.pdf": [table()]})
    return tmp_path / "warehouse.duckdb"


def test_it_is_stored_so_that_duckdb_1_2_opens_it(database):
    # DuckDB's storage documentation: eight bytes of checksum, "DUCK", then the version, which is 65 for v1.2.
    assert int.from_bytes(database.read_bytes()[12:20], "little") <= 65


def test_one_that_another_program_holds_is_told_from_one_that_is_damaged(database):
    with subprocess.Popen(
        [sys.executable, "-c", HOLD, database], stdin=subprocess.PIPE, stdout=subprocess.PIPE
    ) as other:
        other.stdout.readline()
        with pytest.raises(InputError, match="is open in another program"):
            read_panel(database)
    stored = database.read_bytes()
    database.write_bytes(stored[: 3 * 4096] + bytes(len(stored) - 3 * 4096))
    with pytest.raises(InputError, match="is damaged"):
        read_panel(database)
