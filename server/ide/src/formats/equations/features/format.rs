//! Formatting of a file or of the items in a range.

use crate::formats::equations::db::Db;
use crate::formats::equations::layout::{heading_item, items, items_in, line_ending, next};
use crate::formats::equations::problems::other_language;
use crate::results::Refusal;
use fes_syntax::{Code, Edit, Placement, TextRange, format_item, trimmed};

/// Refuses a file with syntax errors.
pub(crate) fn format_edits(db: &Db, range: TextRange) -> Result<Vec<Edit>, Refusal> {
    let mut errors: Vec<_> = other_language(db).iter().cloned().collect();
    if errors.is_empty() {
        let problems = items(db)
            .flat_map(|item| item.item().problems().iter().map(move |problem| problem.clone().shifted(item.start)));
        errors.extend(problems.filter(|problem| problem.is_error() && problem.code != Code::GeneratedName).take(100));
    }
    if !errors.is_empty() {
        return Err(Refusal::Problems(errors));
    }
    let under_keyword = heading_item(db).is_some();
    let line_ending = line_ending(db);
    let selected = items_in(db, range).filter(|item| range.is_empty() || item.start < range.end());
    let edits = selected.filter_map(|item| {
        let placement = Placement { under_keyword, line_ending, next: next(db, item).map(|next| next.item().kind()) };
        trimmed(item.text(), Edit::replace(item.range(), format_item(item.item(), placement)))
    });
    Ok(edits.collect())
}

#[cfg(test)]
mod tests {
    use crate::apply_edits;
    use crate::testing::fixture;
    use expect_test::expect;

    fn formatted(text: &str) -> String {
        let (analysis, range) = fixture(text);
        let range = if text.contains("$0") { range } else { crate::span(0..text.len()) };
        apply_edits(&crate::testing::text_of(&analysis), &analysis.format_edits(range).unwrap())
    }

    #[test]
    fn lays_out_sections_and_long_formulas() {
        let text = "\n\n% Header.\n\n\nsort  D=struct d1|d2(p:Nat)?is_d2;F=Nat#D->List(D);map f:F;var n:Nat;d:D;eqn n>0->f(n,d)=[d];\n\n\
            pbes nu Outer(first_parameter,second_parameter:Nat,third_parameter:D,fourth_parameter:Set(Nat),fifth:Bool)=\
            (forall e:D.val(!(e==third_parameter&&first_parameter<second_parameter))||Outer(first_parameter+1,second_parameter,e,fourth_parameter+{first_parameter},!fifth))&&% why\n\
            (exists k:Nat.val(k in{x:Nat|x<-(-3)}))&&Y; % end\n% About Y.\nmu Y=Y;init Y;";
        let once = formatted(text);
        expect![[r#"
            % Header.

            sort D = struct d1 | d2(p: Nat)?is_d2;
                 F = Nat # D -> List(D);
            map  f: F;
            var  n: Nat;
                 d: D;
            eqn  n > 0 -> f(n, d) = [d];

            pbes nu Outer(first_parameter, second_parameter: Nat, third_parameter: D,
                     fourth_parameter: Set(Nat), fifth: Bool) =
                   (forall e: D.
                      val(!(e == third_parameter && first_parameter < second_parameter))
                      || Outer(first_parameter + 1, second_parameter, e, fourth_parameter + {first_parameter},
                          !fifth))
                   && % why
                   (exists k: Nat. val(k in {x: Nat | x < -(-3)}))
                   && Y; % end
                 % About Y.
                 mu Y = Y;
            init Y;
        "#]]
        .assert_eq(&once);
        assert_eq!(formatted(&once), once);
    }

    #[test]
    fn keeps_the_papers_spelling_and_the_line_ends() {
        assert_eq!(
            formatted("νX=∀ b:Bool.[ a ]X∧¬ b\r\nμ Y=⟨\"a b\"⟩ ⊤"),
            "ν X = ∀b: Bool. [a]X ∧ ¬b\r\nμ Y = ⟨\"a b\"⟩⊤\r\n"
        );
    }

    #[test]
    fn a_range_covers_only_its_items() {
        assert_eq!(formatted("nu X=X;\n$0nu Y=Y;\n$0nu Z=Z;\n"), "nu X=X;\nnu Y = Y;\nnu Z=Z;\n");
    }

    #[test]
    fn a_syntax_error_stops_it() {
        assert!(fixture("nu X=X; nu Y=(").0.format_edits(crate::span(0..1)).is_err());
    }
}
