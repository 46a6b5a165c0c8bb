//! The datatypes that SMT-LIB's commands declare before the query.

use crate::cursor::{Cursor, Misfit};
use crate::names::{Mention, Symbol};
use crate::token::{Sort, Tok, Token, is_name};
use fes_syntax::{Code, Problem, TextRange, TextSize};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Duty {
    Constructor,
    Selector,
    /// `is_C`, for the constructor at this index.
    Tester(usize),
}

pub struct Function {
    pub name: String,
    /// For a tester, that of its constructor.
    pub place: TextRange,
    pub duty: Duty,
    pub domain: Vec<Sort>,
    pub result: Sort,
}

#[derive(Default)]
pub struct Datatypes {
    /// Where each is declared.
    pub sorts: Vec<TextRange>,
    /// Each constructor is followed by its selectors and its tester, as in a `struct` of mCRL2.
    pub functions: Vec<Function>,
    /// In the order of the text.
    pub mentions: Vec<Mention>,
    pub is_damaged: bool,
    sorts_by_name: FxHashMap<String, usize>,
    functions_by_name: FxHashMap<String, usize>,
}

impl Datatypes {
    pub fn read(text: &str, tokens: &[Token], problems: &mut Vec<Problem>) -> Datatypes {
        let mut reader = Reader { text, cursor: Cursor { tokens, at: 0 }, sorts: Vec::new(), constructors: Vec::new() };
        let misfit = reader.commands().err();
        problems.extend(misfit.map(|misfit| misfit.problem(text, tokens)));
        let mut datatypes = Datatypes { sorts: reader.sorts, is_damaged: misfit.is_some(), ..Datatypes::default() };
        for (index, &name) in datatypes.sorts.iter().enumerate() {
            datatypes.mentions.push(Mention::plain(name, Symbol::Sort(index)));
            if let Some(earlier) = datatypes.sorts_by_name.insert(text[name].to_owned(), index) {
                problems.push(declared_twice(text, name, datatypes.sorts[earlier]));
            }
        }
        for constructor in reader.constructors {
            datatypes.add_constructor(text, &constructor, problems);
        }
        datatypes.mentions.sort_by_key(|mention| mention.range.start());
        if !datatypes.is_damaged {
            problems.extend(datatypes.without_values().map(|name| {
                let message = format!("`{}` has no values: no constructor of it can be applied", &text[name]);
                Problem::new(Code::InvalidSort, name, message)
            }));
        }
        datatypes
    }

    pub fn function(&self, name: &str) -> Option<usize> {
        self.functions_by_name.get(name).copied()
    }

    /// The constructor or selector of this name, which nothing else may have.
    fn owner(&self, name: &str) -> Option<&Function> {
        let function = &self.functions[self.function(name)?];
        matches!(function.duty, Duty::Constructor | Duty::Selector).then_some(function)
    }

    /// The problem with the name of a variable or a predicate, if it has one.
    pub fn clash(&self, name: &str, range: TextRange) -> Option<Problem> {
        let place = self.owner(name)?.place;
        let message = format!("`{name}` is the name of a constructor or selector");
        Some(Problem::new(Code::NameClash, range, message).with_related(place, "declared here"))
    }

    pub fn sort(&self, text: &str, token: Token) -> Sort {
        match token.kind {
            Tok::Sort(sort) => sort,
            _ => self.sorts_by_name.get(&text[token.range]).map_or(Sort::Unknown, |&index| Sort::Data(index as u32)),
        }
    }

    /// Like [`Datatypes::sort`], and notes the name or reports it.
    pub fn resolve(&self, text: &str, token: Token) -> Result<(Sort, Option<Mention>), Box<Problem>> {
        match self.sort(text, token) {
            Sort::Data(index) => {
                Ok((Sort::Data(index), Some(Mention::plain(token.range, Symbol::Sort(index as usize)))))
            }
            Sort::Unknown => {
                let message = format!("`{}` is neither a sort of MuVal nor a declared datatype", &text[token.range]);
                Err(Problem::new(Code::UndefinedSort, token.range, message).into())
            }
            sort => Ok((sort, None)),
        }
    }

    pub fn name_of<'a>(&self, text: &'a str, sort: Sort) -> &'a str {
        match sort {
            Sort::Data(index) => &text[self.sorts[index as usize]],
            Sort::Unknown => "_",
            _ => Tok::Sort(sort).spelling(),
        }
    }

    pub fn signature(&self, text: &str, index: usize) -> String {
        let Function { domain, result, .. } = &self.functions[index];
        domain.iter().chain([result]).map(|&sort| self.name_of(text, sort)).collect::<Vec<_>>().join(" -> ")
    }

    fn add_constructor(&mut self, text: &str, constructor: &Constructor, problems: &mut Vec<Problem>) {
        let (index, own) = (self.functions.len(), Sort::Data(constructor.sort as u32));
        let mut domain = Vec::new();
        for &(_, sort) in &constructor.fields {
            let resolved = self.resolve(text, sort).map_err(|problem| problems.push(*problem));
            let (sort, mention) = resolved.unwrap_or((Sort::Unknown, None));
            self.mentions.extend(mention);
            domain.push(sort);
        }
        let mut declare = |place: TextRange, duty, domain, result| {
            let name = text[place].to_owned();
            problems.extend(self.owner(&name).map(|earlier| declared_twice(text, place, earlier.place)));
            self.mentions.push(Mention::plain(place, Symbol::Function(self.functions.len())));
            self.functions_by_name.insert(name.clone(), self.functions.len());
            self.functions.push(Function { name, place, duty, domain, result });
        };
        declare(constructor.name, Duty::Constructor, domain.clone(), own);
        for (&(selector, _), sort) in constructor.fields.iter().zip(domain) {
            declare(selector, Duty::Selector, vec![own], sort);
        }
        let (name, place) = (format!("is_{}", &text[constructor.name]), constructor.name);
        self.functions_by_name.entry(name.clone()).or_insert(self.functions.len());
        self.functions.push(Function { name, place, duty: Duty::Tester(index), domain: vec![own], result: Sort::Bool });
    }

    /// The names of the datatypes of which no finite value can be built.
    fn without_values(&self) -> impl Iterator<Item = TextRange> {
        // For each sort, the constructors that wait for a value of it; for each constructor, for how many.
        let (mut waiting, mut missing) = (vec![Vec::new(); self.sorts.len()], vec![0; self.functions.len()]);
        let mut ready = Vec::new();
        for (index, function) in self.functions.iter().enumerate().filter(|entry| entry.1.duty == Duty::Constructor) {
            for sort in &function.domain {
                if let Sort::Data(sort) = *sort {
                    waiting[sort as usize].push(index);
                    missing[index] += 1;
                }
            }
            ready.extend((missing[index] == 0).then_some(function.result));
        }
        let mut has_values = vec![false; self.sorts.len()];
        while let Some(Sort::Data(sort)) = ready.pop() {
            has_values[sort as usize] = true;
            for index in std::mem::take(&mut waiting[sort as usize]) {
                missing[index] -= 1;
                ready.extend((missing[index] == 0).then_some(self.functions[index].result));
            }
        }
        self.sorts.iter().zip(has_values).filter(|(_, has_values)| !has_values).map(|(&name, _)| name)
    }
}

fn declared_twice(text: &str, name: TextRange, earlier: TextRange) -> Problem {
    let message = format!("`{}` is declared twice", &text[name]);
    Problem::new(Code::DuplicateDeclaration, name, message).with_related(earlier, "first here")
}

struct Constructor {
    sort: usize,
    name: TextRange,
    /// Each selector with its sort.
    fields: Vec<(TextRange, Token)>,
}

struct Reader<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    sorts: Vec<TextRange>,
    constructors: Vec<Constructor>,
}

impl Reader<'_> {
    fn commands(&mut self) -> Result<(), Misfit> {
        while self.cursor.eat(Tok::Open) {
            let command = self.cursor.expect(Tok::Declare, "`declare-datatypes`")?;
            if self.text[command].ends_with('s') {
                self.group()?;
            } else {
                let sort = self.sort()?;
                self.cursor.expect(Tok::Open, "`(` and the constructors")?;
                self.constructors(sort)?;
            }
            self.cursor.expect(Tok::Close, "`)`")?;
        }
        Ok(())
    }

    /// `((A 0) (B 0)) ((…) (…))`, or in SMT-LIB's earlier form `() ((A …) (B …))`.
    fn group(&mut self) -> Result<(), Misfit> {
        let first = self.sorts.len();
        self.cursor.expect(Tok::Open, "`(` and the names of the datatypes")?;
        while self.cursor.eat(Tok::Open) {
            self.sort()?;
            self.cursor.expect(Tok::Integer, "`0`, as MuVal has no datatypes with parameters")?;
            self.cursor.expect(Tok::Close, "`)`")?;
        }
        self.cursor.expect(Tok::Close, "a datatype without parameters, such as `(List 0)`, or `)`")?;
        self.cursor.expect(Tok::Open, "`(` and the constructors")?;
        let named = first..self.sorts.len();
        while named.is_empty() && self.cursor.eat(Tok::Open) {
            let sort = self.sort()?;
            self.constructors(sort)?;
        }
        for sort in named {
            self.cursor.expect(Tok::Open, "`(` and the constructors of the next datatype")?;
            self.constructors(sort)?;
        }
        self.cursor.expect(Tok::Close, "`)`").map(drop)
    }

    fn sort(&mut self) -> Result<usize, Misfit> {
        let name = self.name("the name of a datatype")?;
        self.sorts.push(name);
        Ok(self.sorts.len() - 1)
    }

    /// Up to the `)` that ends them.
    fn constructors(&mut self, sort: usize) -> Result<(), Misfit> {
        while !self.cursor.eat(Tok::Close) {
            let has_brackets = self.cursor.eat(Tok::Open);
            let (name, mut fields) = (self.name("the name of a constructor")?, Vec::new());
            while has_brackets && !self.cursor.eat(Tok::Close) {
                self.cursor.expect(Tok::Open, "a field such as `(head Int)`, or `)`")?;
                let selector = self.name("the name of a selector")?;
                let sort = self.cursor.sort("`Int`, `Bool`, `Real` or a datatype")?;
                self.cursor.expect(Tok::Close, "`)`")?;
                fields.push((selector, Token { range: self.unquoted(sort.range), ..sort }));
            }
            self.constructors.push(Constructor { sort, name, fields });
        }
        Ok(())
    }

    fn name(&mut self, what: &'static str) -> Result<TextRange, Misfit> {
        self.cursor.expect(Tok::Name, what).map(|name| self.unquoted(name))
    }

    /// To SMT-LIB, `|nil|` is `nil`.
    fn unquoted(&self, name: TextRange) -> TextRange {
        match self.text[name].strip_prefix('|').and_then(|rest| rest.strip_suffix('|')) {
            Some(inner) if is_name(inner) => TextRange::at(name.start() + TextSize::of('|'), TextSize::of(inner)),
            _ => name,
        }
    }
}
