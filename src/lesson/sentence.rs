//! A whole sentence with named values, which a translation may put in any order.

use std::fmt;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Sentence {
    /// The words, with `{name}` where a value goes.
    pub template: &'static str,
    pub values: Vec<(&'static str, String)>,
}

impl fmt::Display for Sentence {
    /// One pass, so that braces in a barcode's own text stay as they are.
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut rest = self.template;
        while let Some((before, after)) = rest.split_once('{')
            && let Some((name, after)) = after.split_once('}')
        {
            let value = self.values.iter().find(|(known, _)| *known == name);
            write!(formatter, "{before}{}", value.map_or(name, |(_, value)| value))?;
            rest = after;
        }
        formatter.write_str(rest)
    }
}

/// Turns each `name(values) = "template";` into a function that gives the [`Sentence`].
macro_rules! sentences {
    ($($name:ident($($value:ident),*) = $template:literal;)*) => {
        $(pub fn $name($($value: impl std::fmt::Display),*) -> Sentence {
            Sentence { template: $template, values: vec![$((stringify!($value), $value.to_string())),*] }
        })*

        /// Every template, with the names of its values.
        #[cfg(test)]
        pub const ALL: &[(&str, &[&str])] = &[$(($template, &[$(stringify!($value)),*])),*];
    };
}
pub(super) use sentences;
