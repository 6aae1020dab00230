"""The house calculator: how far a house sinks and tilts when its ground liquefies, by part 2-2 of the guidance.

`sinking` does the calculation, with the stiffness of liquefied soil from `stiffness`. `damage` says what the result
means for the house and its residents. `survey` takes the ground from typed layers or from files. None needs Django.
"""
