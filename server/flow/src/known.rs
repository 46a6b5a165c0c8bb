//! What is known of the value of a term.

use fes_data::Local;
use fes_eval::Value;
use std::rc::Rc;

/// Up to this many values of a variable are told apart.
pub const MOST_VALUES: usize = 32;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Values {
    #[default]
    Any,
    /// That of a `glob`, whatever it is.
    Global(usize),
    One(Value),
    /// Two or more, in order.
    Among(Rc<[Value]>),
}

impl Values {
    pub(crate) fn of(mut values: Vec<Value>) -> Values {
        values.sort_unstable();
        values.dedup();
        match values[..] {
            [only] => Values::One(only),
            [_, _, ..] if values.len() <= MOST_VALUES => Values::Among(values.into()),
            _ => Values::Any,
        }
    }

    pub(crate) fn listed(&self) -> Option<&[Value]> {
        match self {
            Values::One(value) => Some(std::slice::from_ref(value)),
            Values::Among(values) => Some(values),
            Values::Any | Values::Global(_) => None,
        }
    }

    pub(crate) fn is_single(&self) -> bool {
        matches!(self, Values::One(_) | Values::Global(_))
    }

    pub(crate) fn includes(&self, other: &Values) -> bool {
        match (self, other) {
            (Values::Any, _) => true,
            (Values::Among(own), Values::Among(theirs)) if Rc::ptr_eq(own, theirs) => true,
            (Values::Among(own), _) => {
                other.listed().is_some_and(|theirs| theirs.iter().all(|value| own.binary_search(value).is_ok()))
            }
            _ => self == other,
        }
    }

    pub(crate) fn join(&self, other: &Values) -> Values {
        match self.listed().zip(other.listed()) {
            _ if self.includes(other) => self.clone(),
            Some((own, theirs)) => Values::of([own, theirs].concat()),
            None => Values::Any,
        }
    }

    /// Whether no value of the one equals a value of the other.
    pub(crate) fn excludes(&self, other: &Values) -> bool {
        self.listed().zip(other.listed()).is_some_and(|(own, theirs)| {
            own.iter().chain(theirs).all(|value| value.is_exact())
                && own.iter().all(|value| theirs.binary_search(value).is_err())
        })
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Known {
    pub(crate) values: Values,
    /// A variable that it equals.
    pub(crate) local: Option<Local>,
}

impl From<Values> for Known {
    fn from(values: Values) -> Known {
        Known { values, local: None }
    }
}

impl Known {
    pub(crate) fn of_truth(truth: Option<bool>) -> Known {
        truth.map_or(Values::Any, |truth| Values::One(Value::of_bool(truth))).into()
    }

    pub(crate) fn value(&self) -> Option<Value> {
        if let Values::One(value) = self.values { Some(value) } else { None }
    }

    pub(crate) fn truth(&self) -> Option<bool> {
        self.value()?.as_bool()
    }

    pub(crate) fn equals(&self, other: &Known) -> bool {
        self.values.is_single() && self.values == other.values || self.local.is_some() && self.local == other.local
    }

    pub(crate) fn join(&self, other: &Known) -> Known {
        Known { values: self.values.join(&other.values), local: self.local.filter(|_| self.local == other.local) }
    }
}
