"""The trusted core. A wrong `proved` can come only from these files, and they know nothing of the paper."""
