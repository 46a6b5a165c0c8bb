//! Converts between the formats.

use crate::formats::{Format, game};
use crate::front_end::FrontEnd;
use crate::results::{Noted, Refusal};
use fes_solve::{Budget, Control, Lts};

pub(crate) fn convert(
    source: &dyn FrontEnd,
    format: Format,
    target: Format,
    model: Option<Lts>,
    budget: &Budget,
    control: &Control,
) -> Result<Noted<String>, Refusal> {
    source.report().refuse_errors()?;
    let write = |source: &dyn FrontEnd, format: Format| {
        if format == target {
            return Ok(source.text().into());
        }
        Ok::<Noted<String>, Refusal>(
            (target.definition().write)(source, budget, control)?.map(|converted| converted.read().text()),
        )
    };
    match model {
        // No other format has modalities, so the way leads through the game on the model.
        Some(model) if source.modal_labels().is_some() => {
            let Noted { result, notes } = game::instantiate(source, Some(model), budget, control)?;
            Ok(Noted { notes, ..write(result.read(), Format::Game)? })
        }
        Some(_) => {
            let mut converted = write(source, format)?;
            converted.notes.push("There are no modalities, so the transition system is not used.".to_owned());
            Ok(converted)
        }
        None => write(source, format),
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fixture;
    use crate::{Budget, Control, Format, Refusal};
    use expect_test::expect;

    fn convert(text: &str, target: Format) -> String {
        match fixture(text).0.convert(target, None, &Budget::UNLIMITED, &Control::NONE) {
            Ok(text) => text.result,
            Err(Refusal::Problems(problems)) => format!("{}\n", problems[0].message),
            Err(other) => format!("{other:?}\n"),
        }
    }

    #[test]
    fn between_the_formats() {
        let cases = [
            ("% c\nνY=X(⊤)∧∀b:Bool.X(¬b) % d\nμX(b:Bool)=b→Y", Format::Mcrl2),
            ("pbes nu X(n: Nat) = val(n < 2 => true) && X(n); % c\ninit X(0);", Format::Paper),
            ("parity 7; start 7;\n0 1 0 0,7 \"a\";\n7 2 1 0,7;", Format::Mcrl2),
            ("nu X = X && Y; mu Y = Y || X", Format::Game),
            ("nu X = Free", Format::Mcrl2),
            ("nu X = [a]X", Format::Mcrl2),
            ("nu X(n: Nat) = X(n)", Format::Mcrl2),
            ("nu tau = tau", Format::Mcrl2),
        ];
        expect![[r#"
            % c
            pbes nu Y = X(true) && forall b: Bool. X(!b); % d
                 mu X(b: Bool) = b => Y;
            init Y;
            --
            ν X(n: Nat) = val(n < 2 → ⊤) ∧ X(n); % c
            init X(0);
            --
            pbes nu X7 = X0 && X7;
                 mu X0 = X0 || X7; % a
            init X7;
            --
            parity 1;
            0 2 1 0,1 "X";
            1 1 0 0,1 "Y";
            --
            `Free` has no equation, so it is free, which mCRL2 does not allow
            --
            a PBES has no modalities
            --
            mCRL2 needs an `init`, with arguments for this variable
            --
            Unsupported("the result would have an error: expected a name, found `tau`, which is a keyword in mCRL2")
        "#]]
        .assert_eq(&cases.map(|(text, target)| convert(text, target)).join("--\n"));
    }
}
