//! A folder's files, and which of them the filter and the search leave.

use super::item::Item;
use crate::batch::{Record, Status, Tally};
use crate::output;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Query {
    /// `None` shows every status.
    pub status: Option<Status>,
    pub search: String,
}

#[derive(Default)]
pub struct Listing {
    /// Each file, with the lower-case text in which a search looks.
    items: Vec<(Item, String)>,
    query: Query,
    /// Of the files that the search finds, whatever the filter.
    found: Tally,
    /// How many of those are misses.
    misses: usize,
    /// The indices of the files that match both, in order. Kept, so that a frame costs the same for any number.
    shown: Vec<usize>,
}

impl Listing {
    pub fn add(&mut self, item: Item) {
        self.items.push(with_words(item));
        self.match_from(self.items.len() - 1);
    }

    pub fn replace(&mut self, index: usize, item: Item) {
        self.items[index] = with_words(item);
        self.match_anew();
    }

    pub fn query(&self) -> &Query {
        &self.query
    }

    pub fn set_query(&mut self, query: Query) {
        if query != self.query {
            self.query = query;
            self.match_anew();
        }
    }

    pub fn item(&self, index: usize) -> &Item {
        &self.items[index].0
    }

    pub fn record(&self, index: usize) -> &Record {
        self.item(index).record()
    }

    /// How many files there are, shown or not.
    pub fn total(&self) -> usize {
        self.items.len()
    }

    pub fn found(&self) -> Tally {
        self.found
    }

    pub fn misses(&self) -> usize {
        self.misses
    }

    pub fn shown(&self) -> &[usize] {
        &self.shown
    }

    pub fn shown_records(&self) -> impl Iterator<Item = &Record> {
        self.shown.iter().map(|&index| self.record(index))
    }

    /// Where the file with this index stands among those shown.
    pub fn place_of(&self, index: usize) -> Option<usize> {
        self.shown.binary_search(&index).ok()
    }

    /// The files shown before and after this one, which need not be shown itself any more.
    pub fn neighbours(&self, index: usize) -> (Option<usize>, Option<usize>) {
        let before = &self.shown[..self.shown.partition_point(|&other| other < index)];
        (before.last().copied(), self.shown[before.len()..].iter().copied().find(|&other| other != index))
    }

    /// The next miss that the search finds, going round to the first.
    pub fn next_miss(&self, after: Option<usize>) -> Option<usize> {
        let (start, search) = (after.map_or(0, |index| index + 1), self.query.search.to_lowercase());
        let mut others = (start..self.items.len()).chain(0..after.unwrap_or(0));
        others.find(|&index| self.item(index).is_miss() && self.is_found(index, &search))
    }

    fn match_anew(&mut self) {
        (self.found, self.misses, self.shown) = Default::default();
        self.match_from(0);
    }

    fn match_from(&mut self, first: usize) {
        let search = self.query.search.to_lowercase();
        for index in first..self.items.len() {
            if self.is_found(index, &search) {
                let status = self.record(index).status();
                self.found.add(status);
                self.misses += usize::from(self.item(index).is_miss());
                self.shown.extend(self.query.status.is_none_or(|wanted| wanted == status).then_some(index));
            }
        }
    }

    /// Each word is looked for by itself, so that a number can be typed in groups, as it is printed.
    fn is_found(&self, index: usize, search: &str) -> bool {
        search.split_whitespace().all(|word| self.items[index].1.contains(word))
    }
}

fn with_words(item: Item) -> (Item, String) {
    let mut words = vec![output::path_text(&item.record().input.relative())];
    for code in &item.record().codes {
        words.extend([code.content.text.clone(), code.content.symbology.name().into()]);
        words.extend(code.content.gtin().into_iter().chain(code.is_typed().then(|| "typed".into())));
    }
    (item, words.join("\n").to_lowercase())
}
