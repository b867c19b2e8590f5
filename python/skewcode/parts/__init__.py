"""What channels and decoders share as parts of a simulation: parameters, names and identity."""
