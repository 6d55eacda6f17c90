import json

import pytest

from numeric import InputError, compare
from numeric.files import records
from numeric.files.shapes import Shapes


@pytest.mark.parametrize("piece", range(1, 12))
def test_json_reads_alike_wherever_its_pieces_end(piece, tmp_path, monkeypatch):
    text = '{"n": 1.5e-7, "format_version": 1.0, "values": [{"a": 12.5e-10, "b": "x]\\"}"} , {"a": null}], "z": 10}'
    (tmp_path / "f.json").write_text(text)
    monkeypatch.setattr(records, "_PIECE", piece)
    found = list(records.json_records(tmp_path / "f.json", "utf-8", Shapes({})))
    assert found == json.loads(text, parse_float=str)["values"]


def test_a_later_format_is_refused(tmp_path):
    (tmp_path / "new.json").write_text(json.dumps({"format_version": 4, "values": []}))
    with pytest.raises(InputError, match="version 4"):
        compare(tmp_path / "new.json")
