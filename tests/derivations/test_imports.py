import subprocess
import sys
from pathlib import Path

FILES = {
    "__init__.py": """
from derivations.imports import lazy, moved
moved({"shop.old": (), "shop.old.till": "shop.till", "shop.both": ("shop.till", "shop.door")})
__getattr__, __dir__ = lazy(__name__, {"shop.till": ("Coin",)})
""",
    "till.py": """
import sys
class Coin: ...
if __name__ == "__main__":
    print(__file__.endswith("till.py"), *sys.argv[1:])
""",
    "door.py": "KEY = 7",
}

PROGRAM = """
import pickle, sys, shop
assert "shop.till" not in sys.modules and "Coin" in dir(shop) and not hasattr(shop, "Note")
assert shop.old.till.Coin is shop.Coin is sys.modules["shop.till"].Coin
import shop.old.till
from shop.old import till
from shop.both import *
assert till.Coin is Coin and KEY == 7 and not hasattr(till, "KEY")
assert pickle.loads(b"cshop.old.till\\nCoin\\n.") is Coin
try:
    import shop.old.door
except ModuleNotFoundError:
    print("sympy" in sys.modules)
"""


def test_names_load_on_first_use_and_old_paths_lead_to_the_same_objects(tmp_path, monkeypatch):
    (tmp_path / "shop").mkdir()
    for name, text in FILES.items():
        (tmp_path / "shop" / name).write_text(text)
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))

    def python(*arguments):
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, text=True).strip()

    assert python("-c", PROGRAM) == "False"
    assert python("-m", "shop.old.till", "open") == "True open"
