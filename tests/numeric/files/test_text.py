import pytest

from numeric import InputError, compare, limits


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "big.csv").open("wb") as file:
        file.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(InputError, match="limit of 64 MB"):
        compare(tmp_path / "big.csv")
