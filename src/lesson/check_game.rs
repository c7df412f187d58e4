//! Mistakes made on purpose, to see whether the check digit notices.

use guardbar_codes::ean::{L_WIDTHS, check_digit};
use guardbar_codes::meaning::CheckSum;
use guardbar_codes::{EncodeError, Symbol, Symbology, encode};

use super::sentence::Sentence;
use super::words;

/// A book whose neighbours 6 and 1 are 5 apart, and the place of the first.
const BOOK: (&str, usize) = ("9780306406157", 9);
const BOOK_PREFIX: [u8; 3] = [9, 7, 8];

#[derive(Debug, Clone)]
pub struct CheckGame {
    symbology: Symbology,
    pub original: Vec<u8>,
    pub digits: Vec<u8>,
}

impl CheckGame {
    /// The game on a number whose last digit is a check digit with bars of its own.
    pub fn new(symbology: Symbology, text: &str) -> Option<Self> {
        let is_fit = matches!(symbology, Symbology::Ean13 | Symbology::UpcA | Symbology::Ean8);
        let digits: Vec<u8> = text.bytes().map(|byte| byte.wrapping_sub(b'0')).collect();
        is_fit.then(|| Self { symbology, original: digits.clone(), digits })
    }

    /// The swap that EAN-13 misses and ISBN-10 catches.
    pub fn missed_swap() -> Option<Self> {
        let mut game = Self::new(Symbology::Ean13, BOOK.0)?;
        game.digits.swap(BOOK.1, BOOK.1 + 1);
        Some(game)
    }

    /// The bars of the digits as they now stand, right or wrong.
    pub fn symbol(&self) -> Result<Symbol, EncodeError> {
        let text: String = self.digits.iter().map(u8::to_string).collect();
        let (payload, last) = text.split_at(text.len() - 1);
        let mut symbol = encode(self.symbology, payload)?;
        let place = symbol.parts.len() - 2;
        (symbol.parts[place].widths, symbol.parts[place].label) =
            (L_WIDTHS[usize::from(self.digits[payload.len()])].to_vec(), last.into());
        symbol.text = text;
        Ok(symbol)
    }

    /// What each check makes of the mistake, and whether it noticed.
    pub fn findings(&self) -> Vec<(Sentence, bool)> {
        let Some((&given, payload)) = self.digits.split_last().filter(|_| self.digits != self.original)
        else {
            return Vec::new();
        };
        let expected = check_digit(payload);
        let changed: Vec<usize> =
            (0..self.digits.len()).filter(|&place| self.digits[place] != self.original[place]).collect();
        let symbology = self.symbology;
        let own = match changed[..] {
            _ if expected != given => words::check_notices(symbology, expected, given),
            [first, second]
                if second == first + 1
                    && self.digits[first] == self.original[second]
                    && self.digits[second] == self.original[first] =>
            {
                words::check_misses_swap(symbology)
            }
            _ => words::check_misses(symbology),
        };
        [Some((own, expected != given)), self.isbn10()].into_iter().flatten().collect()
    }

    /// For a book, the same mistake in its old ten-digit number.
    fn isbn10(&self) -> Option<(Sentence, bool)> {
        let body = |digits: &[u8]| <[u8; 9]>::try_from(digits.strip_prefix(&BOOK_PREFIX)?.get(..9)?).ok();
        let (before, after) = (body(&self.original)?, body(&self.digits)?);
        let [right, needed] =
            [before, after].map(|body| CheckSum::character(CheckSum::isbn10(body, None).expected));
        (before != after).then(|| match right == needed {
            true => (words::isbn10_misses(), false),
            false => (words::isbn10_notices(needed, right), true),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ean13_misses_exactly_the_swaps_of_digits_five_apart() {
        let game = CheckGame::new(Symbology::Ean13, "9780306406157").unwrap();
        for place in 0..12 {
            let mut swapped = game.clone();
            swapped.digits.swap(place, place + 1);
            let is_five_apart = game.digits[place].abs_diff(game.digits[place + 1]) == 5;
            assert_eq!(swapped.findings()[0].1, !is_five_apart, "swap at {place}");
        }
    }

    #[test]
    fn isbn10_catches_the_swap_that_ean13_misses() {
        let game = CheckGame::missed_swap().unwrap();
        assert_eq!(game.findings().iter().map(|(_, noticed)| *noticed).collect::<Vec<_>>(), [false, true]);
        assert_eq!(game.symbol().unwrap(), encode(Symbology::Ean13, "9780306401657").unwrap());
    }
}
