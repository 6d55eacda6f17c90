"""The rules that conclude a statement. Each forms its own subgoals from the statement and a hint."""
