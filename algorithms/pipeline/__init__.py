"""The steps from a user's keywords to a result. Every command and every Python function goes through them.

    keywords --parse--> Request --load--> Inputs --plan--> Run --> Outcome --select, finish--> Result

`options` declares the keywords, and `request` parses them. `plan` builds the parts of the run, after `capabilities` has
checked that they fit together. `search` connects the steps. `selection` picks the best solution, and `finishing`
completes it. `detection` has the public functions.
"""
