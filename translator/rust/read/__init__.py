"""What rustc prints, as data: declarations, MIR, and the calls in its LLVM IR."""
