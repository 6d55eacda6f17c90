import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import jsonschema

from numeric import QUANTITIES
from numeric.reference.computing import computed
from numeric.reference.curated import default_points
from numeric.reference.formats import SCHEMA
from numeric.reference.tags import MEANINGS

SHIPPED = Path(__file__).parents[3] / "reference"


def shipped():
    return json.loads((SHIPPED / "values.json").read_text(encoding="utf-8"))


def test_the_shipped_set_is_the_default_one_and_follows_its_schema(rows_of):
    values = shipped()["values"]
    jsonschema.validate(shipped(), json.loads(SCHEMA.read_text(encoding="utf-8")))
    assert [
        {k: v for k, v in entry.items() if k not in ("value", "certified", "tags")} for entry in values
    ] == default_points()
    assert [row["value"].strip("()") for row in rows_of(SHIPPED / "values.csv")] == [entry["value"] for entry in values]
    assert {entry["quantity"] for entry in values} == set(QUANTITIES)
    assert {tag for entry in values for tag in entry["tags"]} == set(MEANINGS)
    assert sum(path.stat().st_size for path in SHIPPED.iterdir()) < 10**6


def test_a_sample_of_the_shipped_set_regenerates():
    sample = Random(3).sample(list(zip(default_points(), shipped()["values"], strict=True)), 90)
    assert list(computed([(point, 50) for point, _ in sample], len(sample))) == [entry for _, entry in sample]


def test_the_shipped_set_is_fair_to_doubles():
    for entry in shipped()["values"]:
        assert all(abs(Decimal(part).adjusted()) < 300 for part in [entry["value"]] if "j" not in part)
        supply = Fraction(entry["supply"])
        assert supply == Fraction(float(supply)) or supply / Fraction(entry["demand"]) in (
            Fraction("0.98"),
            Fraction("1.02"),
        )
