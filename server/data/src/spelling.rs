//! Finds the name that a misspelt one stands for.

use fes_syntax::Problem;

/// The closest candidate, if it is close enough to be what was meant. The first wins a tie.
pub fn nearest_name<'a>(written: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    let mut allowed = if written.len() > LONGEST_COMPARED { 0 } else { ((written.len() + 1) / 3).min(3) };
    let mut nearest = None;
    for candidate in candidates.into_iter().filter(|&candidate| candidate != written) {
        if candidate.eq_ignore_ascii_case(written) {
            return Some(candidate);
        }
        if allowed > 0 && candidate.len().abs_diff(written.len()) <= allowed {
            let distance = strsim::osa_distance(written, candidate);
            if distance <= allowed {
                (nearest, allowed) = (Some(candidate), distance - 1);
            }
        }
    }
    nearest
}

/// Adds the nearest name, if there is one, to the message and as a fix.
pub fn suggest(mut problem: Problem, nearest: Option<&str>) -> Problem {
    let Some(nearest) = nearest else { return problem };
    problem.message += &format!("; did you mean `{nearest}`?");
    problem.with_replacement(nearest)
}
