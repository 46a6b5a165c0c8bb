//! The part of the Coq development in `proofs` that a certificate needs.

/// In the order of their imports.
const FILES: [&str; 7] = [
    include_str!("../proofs/Definitions.v"),
    include_str!("../proofs/Fixpoints.v"),
    include_str!("../proofs/Solutions.v"),
    include_str!("../proofs/Loops.v"),
    include_str!("../proofs/Moves.v"),
    include_str!("../proofs/Search.v"),
    include_str!("../proofs/Checker.v"),
];

/// The definitions, the checker and the proof of its soundness, as one text that needs only Coq's own library.
pub fn coq_checker() -> String {
    let lines = FILES.iter().flat_map(|file| file.lines().chain([""]));
    lines.filter(|line| !line.starts_with("From Fes Require ")).flat_map(|line| [line, "\n"]).collect()
}
