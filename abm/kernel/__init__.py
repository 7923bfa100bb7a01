"""The machinery that compiles the rules. All that knows of LLVM is here, and no science is."""
