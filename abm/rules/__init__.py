"""The science, one small function a rule. docs/model.md gives the same rules as equations.

A rule about one fisher takes the columns `fishers` and `trips` and that fisher's row `i`. `now`
holds this step's conditions and `params` the scenario's parameters, under their own keys. Their
fields are declared, with units, in `state.py` and `parameters.py`.
"""
