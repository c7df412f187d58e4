//! All the fields of one code, and the rules for which go together.

use super::digital_link;
use super::field::{Field, split};
use super::identifiers::Identifier;

/// The GS1 fields of one code, from whichever carrier.
///
/// ```
/// use guardbar_codes::meaning::Fields;
///
/// let scanned = Fields::of_text("10A7\x1d010871040004553317270331");
/// let linked = Fields::of_link("https://example.com/01/08710400045533/10/A7?17=270331").unwrap();
/// for fields in [scanned, linked] {
///     assert_eq!(fields.find("17").unwrap().value, "2027-03-31");
/// }
/// ```
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Fields {
    /// In the order of the code.
    pub known: Vec<Field>,
    /// The stretches that begin with no application identifier.
    pub unknown: Vec<String>,
    /// Where a Digital Link has a field in the wrong place.
    misplaced: Vec<String>,
}

impl Fields {
    /// The fields of a scanner's text, in which ASCII 29 is the separator.
    pub fn of_text(text: &str) -> Self {
        let mut fields = Self::default();
        for piece in split(text) {
            match piece {
                Ok(field) => fields.known.push(field),
                Err(stretch) => fields.unknown.push(stretch.into()),
            }
        }
        fields
    }

    /// The fields of a GS1 Digital Link, if `address` is one. Nothing is looked up.
    pub fn of_link(address: &str) -> Option<Self> {
        let digital_link::Link { known, unknown, misplaced } = digital_link::parse(address)?;
        Some(Self { known, unknown, misplaced })
    }

    pub(super) fn of_known(known: Vec<Field>) -> Self {
        Self { known, ..Self::default() }
    }

    /// The field that fits a pattern such as `17` or `310n`, if it is sound and no other contradicts it.
    pub fn find(&self, pattern: &str) -> Option<&Field> {
        let mut fitting = self.known.iter().filter(|field| field.is(pattern));
        fitting.next().filter(|&first| first.problem.is_none() && fitting.all(|other| other == first))
    }

    /// Each rule of GS1 that the code breaks, as a sentence without its full stop.
    pub fn faults(&self) -> Vec<String> {
        let problems = self
            .known
            .iter()
            .filter_map(|field| Some(format!("{}: {}", field.title(), field.problem.as_ref()?)));
        let unknown = self
            .unknown
            .iter()
            .map(|stretch| format!("{stretch:?} begins with no GS1 application identifier"));
        let clashes = self.known.iter().enumerate().filter_map(|(index, field)| {
            self.known[..index].iter().find_map(|earlier| clash(earlier, field))
        });
        problems.chain(unknown).chain(clashes).chain(self.misplaced.iter().cloned()).collect()
    }

    /// For each field that lacks one that it needs, a sentence without its full stop. That is no fault
    /// if another barcode on the same item has it.
    pub fn lacks(&self) -> Vec<String> {
        let has = |pattern| self.known.iter().any(|field| field.is(pattern));
        let lack = |field: &Field| {
            let identifier = Identifier::of(&field.ai)?;
            if identifier.needs().any(|mut group| group.all(has)) {
                return None;
            }
            let groups: Vec<String> = identifier
                .needs()
                .map(|group| group.map(|pattern| format!("({pattern})")).collect())
                .collect();
            (!groups.is_empty())
                .then(|| format!("{} needs {} on the same item", field.title(), groups.join(" or ")))
        };
        self.known.iter().filter_map(lack).collect()
    }
}

fn clash(earlier: &Field, later: &Field) -> Option<String> {
    let excludes =
        |one: &Field, other: &Field| Identifier::of(&one.ai).is_some_and(|one| one.excludes(&other.ai));
    if earlier.ai == later.ai {
        (earlier.data != later.data).then(|| format!("{} is given twice, with different data", later.title()))
    } else {
        (excludes(earlier, later) || excludes(later, earlier))
            .then(|| format!("{} cannot go with {}", later.title(), earlier.title()))
    }
}
