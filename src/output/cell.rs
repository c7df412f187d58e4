//! One value in a row of results.

use serde_json::Value;

/// A code is text, never a number.
#[derive(Debug, Clone, PartialEq)]
pub enum Cell {
    Empty,
    Text(String),
    Number(f64),
    /// Money, written with two decimals.
    Cents(i64),
    Flag(bool),
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Cell {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

impl From<&Value> for Cell {
    fn from(value: &Value) -> Self {
        value.as_str().map_or_else(|| value.as_f64().into(), Self::from)
    }
}

impl Cell {
    pub(super) fn json(&self) -> Value {
        match *self {
            Self::Empty => Value::Null,
            Self::Text(ref text) => text.as_str().into(),
            Self::Number(number) if number as i64 as f64 == number => (number as i64).into(),
            Self::Number(number) => number.into(),
            Self::Cents(cents) => (cents as f64 / 100.0).into(),
            Self::Flag(flag) => flag.into(),
        }
    }

    pub(super) fn spell(&self, escape: impl Fn(&str) -> String) -> String {
        match self {
            Self::Empty => String::new(),
            Self::Text(text) => escape(text),
            Self::Number(number) => number.to_string(),
            Self::Cents(cents) => format!("{:.2}", *cents as f64 / 100.0),
            Self::Flag(flag) => flag.to_string(),
        }
    }
}
