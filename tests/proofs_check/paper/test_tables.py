"""The tables against a second transcription, which another model made from the text alone."""

import json
from pathlib import Path

from proofs_check.paper.table_cells import settings
from proofs_check.paper.tables import TABLES

HERE = Path(__file__).parent


def test_both_transcriptions_of_the_tables_are_alike():
    second = json.loads((HERE / "second_tables.json").read_text(encoding="utf-8"))
    first = {}
    for table in TABLES:
        for setting, column in settings(table):
            for quantity, printed in column.items():
                first.setdefault(str(table.number), {}).setdefault(setting.ratio, {}).setdefault(quantity, []).append(
                    printed
                )
    assert first == second
