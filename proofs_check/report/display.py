from proofs_check.showing.display import display

__all__ = ["display"]
