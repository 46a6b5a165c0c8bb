use fes_syntax::{Edit, ItemKind, Tok, apply_edits, comments, is_name, span, split_items, tokenize};

#[test]
fn tokens_have_the_kind_that_their_spelling_means() {
    let kinds = |text| tokenize(text).map(|token| token.kind).collect::<Vec<_>>();
    assert_eq!(kinds("μX'=¬a∧⊤ % mu"), kinds("mu X' = !a && true"));
    assert_eq!(kinds("a<|b<=c|>007"), kinds("a <| b <= c |> 0 0 7"));
    assert_eq!(kinds("mux \"a % b\" \"open"), [Tok::Name, Tok::Label, Tok::Invalid]);
}

#[test]
fn an_item_starts_at_a_reserved_word_outside_comments_and_labels() {
    let text = "% nu\nsort D;pbes mu mu1 = <\"init\">emu % map\r\nνY = 0mu\u{A0}X@mu = ﬁmu init X";
    let items: Vec<(&str, ItemKind)> =
        split_items(text).map(|range| (&text[range], ItemKind::of(&text[range]))).collect();
    let expected = [
        ("% nu\n", ItemKind::Preamble),
        ("sort D;", ItemKind::Sort),
        ("pbes ", ItemKind::Pbes),
        ("mu mu1 = <\"init\">emu % map\r\n", ItemKind::Equation),
        ("νY = 0", ItemKind::Equation),
        ("mu\u{A0}X@mu = ﬁmu ", ItemKind::Equation),
        ("init X", ItemKind::Init),
    ];
    assert_eq!(items, expected);
}

#[test]
fn a_comment_ends_at_any_line_end() {
    let text = "a % one\r% two\r\n\"%\" % three";
    assert_eq!(comments(text).map(|range| &text[range]).collect::<Vec<_>>(), ["% one", "% two", "% three"]);
}

#[test]
fn a_name_is_no_keyword_of_any_mcrl2_language() {
    assert_eq!(
        ["X'", "_1", "1x", "tau", "val", "a@", ""].map(is_name),
        [true, true, false, false, false, false, false]
    );
}

#[test]
fn insertions_at_one_place_keep_their_order() {
    let edits = [Edit::replace(span(1..2), "B"), Edit::insert(1.into(), "x"), Edit::insert(1.into(), "y")];
    assert_eq!(apply_edits("abc", &edits), "axyBc");
}

#[test]
fn a_widened_range_has_the_tokens_of_the_whole_text() {
    let text = "nu X(n: Nat)=<\"a (b) % c\">X(n+10)||μ % d, \"e\"\r\n  &&val(n<=2);% f\r\"g, h\n init";
    let all: Vec<_> = fes_syntax::tokenize(text).collect();
    let comments: Vec<_> = fes_syntax::comments(text).collect();
    for range in (0..=text.len()).flat_map(|start| (start..=text.len()).map(move |end| fes_syntax::span(start..end))) {
        let wide = fes_syntax::widen_to_tokens(text, range);
        assert!(wide.contains_range(range), "{range:?}");
        let inside = all.iter().copied().filter(|token| wide.contains_range(token.range()));
        assert!(fes_syntax::tokenize_within(text, wide).eq(inside), "{range:?}");
        let inside = comments.iter().copied().filter(|&comment| wide.contains_range(comment));
        assert!(fes_syntax::comments(&text[wide]).map(|comment| comment + wide.start()).eq(inside), "{range:?}");
    }
    let widened = fes_syntax::widen_to_tokens(text, fes_syntax::span(5..5));
    assert_eq!(&text[widened], "(n");
}
