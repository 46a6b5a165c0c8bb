//! The tokens and their spellings.

use text_size::{TextRange, TextSize};

macro_rules! tokens {
    (words { $($word:ident $word_text:literal)* } symbols { $($symbol:ident $symbol_text:literal)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Tok {
            Name,
            Number,
            /// A quoted action.
            Label,
            Invalid,
            /// Stands for all the tokens of a piece of a large item.
            Hole,
            $($word,)*
            $($symbol,)*
        }

        impl Tok {
            pub const KEYWORDS: &[Tok] = &[$(Tok::$word,)*];

            pub fn keyword(text: &str) -> Option<Tok> {
                match text {
                    $($word_text => Some(Tok::$word),)*
                    _ => None,
                }
            }

            pub fn symbol(text: &str) -> Option<Tok> {
                match text {
                    $($symbol_text => Some(Tok::$symbol),)*
                    _ => None,
                }
            }

            /// The ASCII spelling, or an example for a kind that has many.
            pub fn spelling(self) -> &'static str {
                match self {
                    Tok::Name => "x",
                    Tok::Number => "0",
                    Tok::Label => "\"\"",
                    Tok::Invalid => "$",
                    Tok::Hole => "true",
                    $(Tok::$word => $word_text,)*
                    $(Tok::$symbol => $symbol_text,)*
                }
            }
        }
    };
}

tokens! {
    words {
        Mu "mu" Nu "nu" Init "init" Pbes "pbes" Pres "pres"
        Sort "sort" Cons "cons" Map "map" Var "var" Eqn "eqn" Glob "glob"
        True "true" False "false" Forall "forall" Exists "exists" Lambda "lambda" Val "val"
        Whr "whr" End "end" In "in" Div "div" Mod "mod" Struct "struct"
        Bool "Bool" Pos "Pos" Nat "Nat" Int "Int" Real "Real"
        List "List" Set "Set" Bag "Bag" FSet "FSet" FBag "FBag"
        Inf "inf" Sup "sup" Sum "sum" EqInf "eqinf" EqNInf "eqninf" CondSm "condsm" CondEq "condeq"
    }
    symbols {
        Open "(" Close ")" OpenList "[" CloseList "]" OpenSet "{" CloseSet "}"
        Comma "," Semicolon ";" Colon ":" Dot "." Bar "|" Question "?" Arrow "->" Assign "="
        Implies "=>" Or "||" And "&&" Not "!" Equal "==" NotEqual "!="
        Less "<" LessEqual "<=" Greater ">" GreaterEqual ">=" Prepend "|>" Append "<|" Concat "++"
        Plus "+" Minus "-" Slash "/" Star "*" Hash "#"
    }
}

/// The paper's symbols.
pub(crate) const PAPER_SYMBOLS: [(&str, Tok); 12] = [
    ("μ", Tok::Mu),
    ("ν", Tok::Nu),
    ("∧", Tok::And),
    ("∨", Tok::Or),
    ("¬", Tok::Not),
    ("→", Tok::Implies),
    ("⊤", Tok::True),
    ("⊥", Tok::False),
    ("∀", Tok::Forall),
    ("∃", Tok::Exists),
    ("⟨", Tok::Less),
    ("⟩", Tok::Greater),
];

impl Tok {
    /// The paper's symbol, where there is one.
    pub fn paper_spelling(self) -> &'static str {
        PAPER_SYMBOLS.iter().find(|entry| entry.1 == self).map_or(self.spelling(), |entry| entry.0)
    }

    pub fn is_opening(self) -> bool {
        self.closer().is_some()
    }

    pub fn is_closing(self) -> bool {
        matches!(self, Tok::Close | Tok::CloseList | Tok::CloseSet)
    }

    pub(crate) fn closer(self) -> Option<Tok> {
        match self {
            Tok::Open => Some(Tok::Close),
            Tok::OpenList => Some(Tok::CloseList),
            Tok::OpenSet => Some(Tok::CloseSet),
            _ => None,
        }
    }
}

/// A token of no width stands for one that error recovery has supplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: Tok,
    range: TextRange,
}

impl Token {
    pub(crate) fn new(kind: Tok, range: TextRange) -> Token {
        Token { kind, range }
    }

    pub(crate) fn supplied(kind: Tok, offset: TextSize) -> Token {
        Token::new(kind, TextRange::empty(offset))
    }

    pub fn start(self) -> TextSize {
        self.range.start()
    }

    pub fn end(self) -> TextSize {
        self.range.end()
    }

    pub fn range(self) -> TextRange {
        self.range
    }
}
