//! The values of `pressolve` on the corpus.

use crate::answer;
use std::fs::read_to_string;

/// The files went through `txt2pres`, which reads each `sum` as `sup`.
#[test]
fn known_values() {
    let Some(folder) = fes_testing::corpus("pres") else { return };
    for row in read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
        if let [name, _, expected] = row.split('\t').collect::<Vec<_>>()[..]
            && expected != "-"
        {
            let text = read_to_string(folder.join(name)).unwrap().replace("sum ", "sup ");
            assert_eq!(answer(&text), expected.replace(' ', ""), "{name}");
        }
    }
}
