//! Reed-Solomon decoding of errors and erasures, in fields of 256 elements.
//!
//! A block lists its coefficients from the highest power down; the polynomials used in decoding list
//! theirs from the lowest up.

/// The number of non-zero elements, and so the longest block.
const ORDER: usize = 255;

/// A field, and the first root of the generator polynomial.
#[derive(Debug)]
pub(crate) struct ReedSolomon {
    /// The powers of α, twice over, so that a sum of two logarithms needs no reducing.
    powers: [u8; 2 * ORDER],
    logarithms: [u8; 256],
    first_root: usize,
}

/// x⁸ + x⁴ + x³ + x² + 1, with roots from α⁰.
pub(crate) static QR_CODE: ReedSolomon = ReedSolomon::new(0x11d, 0);
/// x⁸ + x⁵ + x³ + x² + 1, with roots from α¹.
pub(crate) static DATA_MATRIX: ReedSolomon = ReedSolomon::new(0x12d, 1);

impl ReedSolomon {
    const fn new(modulus: usize, first_root: usize) -> Self {
        let (mut powers, mut logarithms) = ([0; 2 * ORDER], [0; 256]);
        let (mut exponent, mut value) = (0, 1);
        while exponent < ORDER {
            (powers[exponent], powers[exponent + ORDER]) = (value as u8, value as u8);
            logarithms[value] = exponent as u8;
            value = if value < 128 { value << 1 } else { (value << 1) ^ modulus };
            exponent += 1;
        }
        Self { powers, logarithms, first_root }
    }

    /// `value` × α^`exponent`, for an exponent up to 255.
    #[inline(always)]
    fn raise(&self, value: u8, exponent: usize) -> u8 {
        if value == 0 { 0 } else { self.powers[self.logarithm(value) + exponent] }
    }

    #[inline(always)]
    fn logarithm(&self, value: u8) -> usize {
        self.logarithms[value as usize] as usize
    }

    #[inline(always)]
    fn multiply(&self, a: u8, b: u8) -> u8 {
        if b == 0 { 0 } else { self.raise(a, self.logarithm(b)) }
    }

    fn divide(&self, a: u8, b: u8) -> u8 {
        self.raise(a, ORDER - self.logarithm(b))
    }

    /// The value of `polynomial` at α^`exponent`.
    fn evaluate(&self, polynomial: &[u8], exponent: usize) -> u8 {
        let (mut sum, mut power) = (0, 0);
        for &coefficient in polynomial {
            sum ^= self.raise(coefficient, power);
            power += exponent;
            power -= if power >= ORDER { ORDER } else { 0 };
        }
        sum
    }

    /// The coefficient of x^`power` in the product of two polynomials.
    fn coefficient(&self, a: &[u8], b: &[u8], power: usize) -> u8 {
        (0..a.len().min(power + 1)).fold(0, |sum, term| sum ^ self.multiply(a[term], b[power - term]))
    }

    /// The block's value at each root of the generator: all zero if it is whole.
    pub fn syndromes(&self, block: &[u8], checks: usize) -> Vec<u8> {
        let mut syndromes = vec![0; checks];
        for &codeword in block {
            for (root, syndrome) in syndromes.iter_mut().enumerate() {
                *syndrome = self.raise(*syndrome, root + self.first_root) ^ codeword;
            }
        }
        syndromes
    }

    /// What to add, as (place, difference), to a block of `length` codewords to make it whole, given
    /// that the places `erased` are not to be trusted and at most `max_errors` others are wrong.
    pub fn corrections(
        &self,
        syndromes: &[u8],
        length: usize,
        erased: &[usize],
        max_errors: usize,
    ) -> Option<Vec<(usize, u8)>> {
        let locator = self.locator(syndromes, erased.iter().map(|place| length - 1 - place), max_errors)?;
        let degree = locator.len() - 1;
        let inverse = |place: usize| ORDER - (length - 1 - place);
        let roots = (0..length).filter(|&place| self.evaluate(&locator, inverse(place)) == 0);
        let places: Vec<usize> = roots.take(degree).collect();
        if places.len() < degree {
            return None;
        }
        // Forney's formula. In this field the derivative keeps only the terms of odd power.
        let evaluator: Vec<u8> =
            (0..degree).map(|power| self.coefficient(&locator, syndromes, power)).collect();
        let derivative: Vec<u8> =
            (1..=degree).map(|power| if power % 2 == 1 { locator[power] } else { 0 }).collect();
        let difference = |place: usize| {
            let (above, below) =
                (self.evaluate(&evaluator, inverse(place)), self.evaluate(&derivative, inverse(place)));
            self.raise(
                self.divide(above, below),
                (length - 1 - place) * (ORDER + 1 - self.first_root) % ORDER,
            )
        };
        Some(places.into_iter().map(|place| (place, difference(place))).collect())
    }

    /// Berlekamp-Massey, started from the erasures: the polynomial whose roots give the wrong places.
    fn locator(
        &self,
        syndromes: &[u8],
        erased_powers: impl ExactSizeIterator<Item = usize>,
        max_errors: usize,
    ) -> Option<Vec<u8>> {
        let (checks, erasures) = (syndromes.len(), erased_powers.len());
        let max_errors = max_errors.min(checks.checked_sub(erasures)? / 2);
        let mut locator = vec![0; checks + 1];
        locator[0] = 1;
        for (count, power) in erased_powers.enumerate() {
            for term in (0..=count).rev() {
                locator[term + 1] ^= self.raise(locator[term], power);
            }
        }
        let (mut earlier, mut errors) = (locator.clone(), 0);
        for step in erasures..checks {
            let discrepancy = self.coefficient(&locator[..=erasures + errors], syndromes, step);
            earlier.rotate_right(1);
            if discrepancy == 0 {
                continue;
            }
            let grows = 2 * errors <= step - erasures;
            if grows {
                errors = step - erasures + 1 - errors;
                if errors > max_errors {
                    return None;
                }
            }
            for (term, earlier) in locator.iter_mut().zip(&mut earlier).take(erasures + errors + 1) {
                let before = *term;
                *term ^= self.multiply(*earlier, discrepancy);
                if grows {
                    *earlier = self.divide(before, discrepancy);
                }
            }
        }
        locator.truncate(erasures + errors + 1);
        Some(locator)
    }

    /// `data` followed by its check codewords.
    #[cfg(test)]
    pub fn encode(&self, data: &[u8], checks: usize) -> Vec<u8> {
        let mut block = [data, &vec![0; checks]].concat();
        let unknown: Vec<usize> = (data.len()..block.len()).collect();
        for (place, value) in
            self.corrections(&self.syndromes(&block, checks), block.len(), &unknown, 0).unwrap()
        {
            block[place] = value;
        }
        block
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_standards_examples_have_their_check_codewords() {
        let data = [16, 32, 12, 86, 97, 128, 236, 17, 236, 17, 236, 17, 236, 17, 236, 17];
        assert_eq!(QR_CODE.encode(&data, 10)[16..], [165, 36, 212, 193, 237, 54, 199, 135, 44, 85]);
        assert_eq!(DATA_MATRIX.encode(&[142, 164, 186], 5)[3..], [114, 25, 5, 88, 102]);
    }

    #[test]
    fn any_mix_of_errors_and_erasures_within_the_bound_is_mended() {
        let mut random = fastrand::Rng::with_seed(1);
        for code in [&QR_CODE, &DATA_MATRIX].repeat(300) {
            let checks = random.usize(2..=68);
            let data: Vec<u8> = (0..random.usize(1..=ORDER - checks)).map(|_| random.u8(..)).collect();
            let whole = code.encode(&data, checks);
            let erasures = random.usize(0..=checks);
            let errors = (checks - erasures) / 2;
            let mut places: Vec<usize> = (0..whole.len()).collect();
            random.shuffle(&mut places);
            let mut block = whole.clone();
            places[..erasures].iter().for_each(|&place| block[place] = random.u8(..));
            places[erasures..][..errors].iter().for_each(|&place| block[place] ^= random.u8(1..));
            let syndromes = code.syndromes(&block, checks);
            let mend = |limit| code.corrections(&syndromes, whole.len(), &places[..erasures], limit);
            assert!(errors == 0 || mend(errors - 1).is_none());
            mend(errors).unwrap().into_iter().for_each(|(place, difference)| block[place] ^= difference);
            assert_eq!(block, whole);
        }
    }
}
