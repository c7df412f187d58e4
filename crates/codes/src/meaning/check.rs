//! Check digits, with the sums that lead to them.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::digits::digits;
use crate::linear::ean::check_digit;

/// The weighted sum behind a check digit. Digits are values; a check digit of ten is written X.
///
/// ```
/// use guardbar_codes::meaning::CheckSum;
///
/// let sum = CheckSum::gs1(&[8, 7, 1, 0, 4, 0, 0, 0, 4, 5, 5, 3], Some(3));
/// assert_eq!((sum.sum(), sum.expected, sum.is_right()), (67, 3, Some(true)));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct CheckSum {
    /// The digits before the check digit.
    pub digits: Vec<u8>,
    /// The weight of each.
    pub weights: Vec<u8>,
    /// The weight of the check digit itself.
    pub check_weight: u8,
    /// With the right check digit, the whole sum is a multiple of this.
    pub modulus: u8,
    /// The right check digit.
    pub expected: u8,
    /// The check digit that came with the number.
    pub given: Option<u8>,
}

impl CheckSum {
    /// The check of every GS1 number: weights 3, 1, 3, … from the right, and a multiple of 10.
    pub fn gs1(payload: &[u8], given: Option<u8>) -> Self {
        let weights = (0..payload.len()).rev().map(|from_right| [3, 1][from_right % 2]).collect();
        let expected = check_digit(payload);
        Self { digits: payload.to_vec(), weights, check_weight: 1, modulus: 10, expected, given }
    }

    /// The check of an ISBN-10: weights 1 to 10, and a multiple of 11.
    pub fn isbn10(payload: [u8; 9], given: Option<u8>) -> Self {
        let mut check = Self::modulo_11(&payload, (1..=9).collect(), 10, given);
        // Ten times the check digit is its negative, modulo 11.
        check.expected = (check.sum() % 11) as u8;
        check
    }

    /// The check of an ISSN: weights 8 down to 1, and a multiple of 11.
    pub fn issn(payload: [u8; 7], given: Option<u8>) -> Self {
        let mut check = Self::modulo_11(&payload, (2..=8).rev().collect(), 1, given);
        check.expected = ((11 - check.sum() % 11) % 11) as u8;
        check
    }

    fn modulo_11(payload: &[u8], weights: Vec<u8>, check_weight: u8, given: Option<u8>) -> Self {
        Self { digits: payload.to_vec(), weights, check_weight, modulus: 11, expected: 0, given }
    }

    /// The check of a GS1 number that ends with its check digit.
    pub(super) fn of_number(number: &str) -> Option<Self> {
        let digits = digits(number)?;
        let (&given, payload) = digits.split_last()?;
        Some(Self::gs1(payload, Some(given)))
    }

    /// Each digit times its weight.
    pub fn products(&self) -> impl Iterator<Item = u32> {
        self.digits.iter().zip(&self.weights).map(|(&digit, &weight)| u32::from(digit) * u32::from(weight))
    }

    /// The sum of the products, without the check digit.
    pub fn sum(&self) -> u32 {
        self.products().sum()
    }

    /// Whether the given check digit is the right one, or `None` if none was given.
    pub fn is_right(&self) -> Option<bool> {
        self.given.map(|given| given == self.expected)
    }

    /// How a check digit is written.
    pub fn character(value: u8) -> char {
        char::from_digit(value.into(), 10).unwrap_or('X')
    }

    /// The digits with the right check digit after them.
    pub fn number(&self) -> String {
        self.digits.iter().chain([&self.expected]).map(|&digit| Self::character(digit)).collect()
    }

    /// The calculation as one would write it on a blackboard, a line a step.
    pub fn steps(&self) -> Vec<String> {
        let (sum, modulus) = (self.sum(), u32::from(self.modulus));
        let mut steps =
            if self.modulus == 10 { self.steps_by_weight() } else { vec![self.sum_of_products()] };
        let reason = if self.check_weight == 1 {
            format!("{sum} + {} = {}, a multiple of {modulus}", self.expected, sum + u32::from(self.expected))
        } else {
            format!("{sum} = {}×{modulus} + {}", sum / modulus, self.expected)
        };
        steps.push(format!("{reason}, so the check digit is {}", Self::character(self.expected)));
        steps
    }

    fn steps_by_weight(&self) -> Vec<String> {
        let [(threes, first), (ones, second)] = [3, 1].map(|wanted| {
            let pairs = self.digits.iter().zip(&self.weights).filter(|&(_, &weight)| weight == wanted);
            let digits: Vec<u32> = pairs.map(|(&digit, _)| digit.into()).collect();
            let total: u32 = digits.iter().sum();
            let terms: Vec<String> = digits.iter().map(u32::to_string).collect();
            (total, format!("Weight {wanted}: {} = {total}", terms.join("+")))
        });
        vec![first, second, format!("{threes}×3 + {ones} = {}", self.sum())]
    }

    fn sum_of_products(&self) -> String {
        let terms = self.digits.iter().zip(&self.weights).map(|(digit, weight)| format!("{digit}×{weight}"));
        format!("{} = {}", terms.collect::<Vec<_>>().join(" + "), self.sum())
    }

    /// The outcome in words, such as `3 is right` or `4 is wrong: it should be 3`.
    pub fn verdict(&self) -> String {
        let expected = Self::character(self.expected);
        match self.given.map(Self::character) {
            None => format!("missing: it is {expected}"),
            Some(given) if given == expected => format!("{given} is right"),
            Some(given) => format!("{given} is wrong: it should be {expected}"),
        }
    }
}

impl Serialize for CheckSum {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut check = serializer.serialize_struct("CheckSum", 8)?;
        check.serialize_field("right", &self.is_right())?;
        check.serialize_field("given", &self.given.map(Self::character))?;
        check.serialize_field("expected", &Self::character(self.expected))?;
        check.serialize_field("digits", &self.digits)?;
        check.serialize_field("weights", &self.weights)?;
        check.serialize_field("sum", &self.sum())?;
        check.serialize_field("modulus", &self.modulus)?;
        check.serialize_field("steps", &self.steps())?;
        check.end()
    }
}
