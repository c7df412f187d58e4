//! What a part of a field must obey besides its length and characters, and how it is put in words.

use super::dates::Date;
use super::{code_lists, coupon};
use crate::digits::{digits, is_number, with_point};
use crate::linear::ean::check_digit;

/// Gives the part in words if they differ from its data, or else what is wrong with it. The part has
/// the length and the characters that the table gives it, so it is ASCII.
pub(super) type Rule = fn(&str) -> Verdict;
type Verdict = Result<Option<String>, String>;

/// The characters of a text, in the order that gives each its value in a pair of check characters.
pub(super) const TEXT_CHARACTERS: &str =
    "!\"%&'()*+,-./0123456789:;<=>?ABCDEFGHIJKLMNOPQRSTUVWXYZ_abcdefghijklmnopqrstuvwxyz";
/// No company prefix is shorter.
const COMPANY_DIGITS: usize = 4;
/// A position is counted in these parts of a degree.
const DEGREE: i64 = 10_000_000;

/// The rule that the table calls by this name.
pub(super) fn named(name: &str) -> Rule {
    match name {
        "base64" => base64,
        "check" => check,
        "checkpair" => check_pair,
        "company" => |text| {
            demand(text.get(..COMPANY_DIGITS).is_some_and(is_number), "it must begin with a company prefix")
        },
        "country" => country,
        "country_or_999" => |code| if code == "999" { Ok(None) } else { country(code) },
        "coupon" => |text| coupon::check_printed(text).map(|()| None),
        "currency" => |code| match code_lists::currency(code) {
            Some(letters) => Ok(Some(letters.into())),
            None => Err(format!("{code} is no currency of ISO 4217")),
        },
        "date" => |digits| date(digits, 1),
        "escaped" => {
            |text| unescaped(text).map(Some).ok_or("a % needs two hexadecimal digits after it".into())
        }
        "hour" => |hour| demand(number(hour) < 24, "there is no such hour"),
        "iban" => iban,
        "importer" => |index| {
            let is_index = index.chars().all(|sign| sign.is_ascii_alphanumeric() || "-_".contains(sign));
            demand(is_index, "it must end in a letter, a digit, - or _")
        },
        "latitude" => |digits| degrees(number(digits) as i64 - 90 * DEGREE, 90, ["N", "S"]),
        // It counts eastwards from Greenwich, all the way round.
        "longitude" => |digits| {
            let east = number(digits) as i64;
            demand(east < 360 * DEGREE, "there is no such place")?;
            degrees(if east > 180 * DEGREE { east - 360 * DEGREE } else { east }, 180, ["E", "W"])
        },
        "medium" => |code| demand(matches!(number(code), 1..=10 | 80..), "it takes 01 to 10, or 80 to 99"),
        "minus" => |sign| demand(sign == "-", "only a - may follow the digits"),
        "month_or_date" => |digits| date(digits, 0),
        "no_leading_zero" => {
            |digits| demand(digits == "0" || !digits.starts_with('0'), "it cannot begin with 0")
        }
        "not_a_number" => |text| demand(!is_number(text), "it cannot be all digits"),
        "not_zero" => |digits| demand(number(digits) > 0, "a measure in it cannot be zero"),
        "package" => |code| demand(code_lists::is_package_type(code), "there is no such type of package"),
        "paperless_coupon" => |text| coupon::check_paperless(text).map(|()| None),
        "piece" => |digits| one_of(digits.split_at(digits.len() / 2)),
        "position" => |text| one_of(text.split_once('/').ok_or("write it as 1/2")?),
        "sex" => |code| {
            choice(code, &[("0", "not known"), ("1", "male"), ("2", "female"), ("9", "not applicable")])
        },
        "sixtieth" => |digits| demand(number(digits) < 60, "there is no such time"),
        "time" => time,
        "winding" => |code| choice(code, &[("0", "face out"), ("1", "face in"), ("9", "winding unknown")]),
        "yes_no" => |code| choice(code, &[("0", "no"), ("1", "yes")]),
        "zero" => |digit| demand(digit == "0", "it must begin with 0"),
        _ => unreachable!("the table names no rule {name}"),
    }
}

fn demand(holds: bool, problem: &str) -> Verdict {
    if holds { Ok(None) } else { Err(problem.into()) }
}

fn number(digits: &str) -> u64 {
    digits.parse().unwrap_or_default()
}

fn choice(code: &str, choices: &[(&str, &str)]) -> Verdict {
    let chosen = choices.iter().find(|&&(known, _)| known == code);
    chosen.map(|&(_, words)| Some(words.into())).ok_or_else(|| {
        let codes: Vec<&str> = choices.iter().map(|&(code, _)| code).collect();
        format!("it takes {} there, not {code}", codes.join(" or "))
    })
}

fn country(code: &str) -> Verdict {
    demand(code_lists::is_country(code), &format!("{code} is no country of ISO 3166"))
}

fn check(number: &str) -> Verdict {
    let digits = digits(number).unwrap_or_default();
    let Some((&given, payload)) = digits.split_last() else { return Ok(None) };
    let right = check_digit(payload);
    demand(given == right, &format!("check digit {given} is wrong: it should be {right}"))
}

/// The two check characters of a model number: GS1 General Specifications, section 7.9.5.
fn check_pair(text: &str) -> Verdict {
    const WEIGHTS: [usize; 23] =
        [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73, 79, 83];
    const MODULUS: usize = 1021;
    const SIGNS: &[u8; 32] = b"23456789ABCDEFGHJKLMNPQRSTUVWXYZ";
    let (payload, given) = text.split_at(text.len().saturating_sub(2));
    let values = payload.chars().rev().filter_map(|character| TEXT_CHARACTERS.find(character));
    let sum = values.zip(WEIGHTS).map(|(value, weight)| value * weight).sum::<usize>() % MODULUS;
    let right = String::from_iter([sum / SIGNS.len(), sum % SIGNS.len()].map(|sign| char::from(SIGNS[sign])));
    demand(given == right, &format!("check characters {given} are wrong: they should be {right}"))
}

fn iban(text: &str) -> Verdict {
    /// A country, two check digits, and the shortest account number.
    const SHORTEST: usize = 11;
    let is_plain = text.bytes().all(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase());
    let has_country = text.get(..2).is_some_and(code_lists::is_country);
    demand(
        is_plain && has_country && text.len() >= SHORTEST,
        "an IBAN is a country's letters, digits and capitals",
    )?;
    let values = text[4..].chars().chain(text[..4].chars()).filter_map(|character| character.to_digit(36));
    let remainder = values.fold(0, |rest, value| (rest * if value < 10 { 10 } else { 100 } + value) % 97);
    demand(remainder == 1, "it fails its check")
}

fn base64(text: &str) -> Verdict {
    let data = text.trim_end_matches('=');
    demand(!data.contains('=') && text.len() - data.len() <= 2, "only its last two characters may be =")
}

/// Day 00, where it is allowed, means the end of the month.
fn date(digits: &str, first_day: u8) -> Verdict {
    let date = Date::parse(digits).filter(|date| date.day >= first_day);
    let problem = || format!("there is no such date; write {}MMDD", "Y".repeat(digits.len() - 4));
    date.map(|date| Some(date.to_string())).ok_or_else(problem)
}

fn time(digits: &str) -> Verdict {
    let (hour, minute) = digits.split_at(2);
    demand(number(hour) < 24 && number(minute) < 60, "there is no such time; write hhmm")?;
    Ok(Some(format!("{hour}:{minute}")))
}

fn degrees(parts: i64, limit: i64, [positive, negative]: [&str; 2]) -> Verdict {
    demand(parts.abs() <= limit * DEGREE, "there is no such place")?;
    let angle = with_point(&parts.abs().to_string(), DEGREE.ilog10() as usize);
    Ok(Some(format!("{angle}°{}", if parts < 0 { negative } else { positive })))
}

fn one_of((which, total): (&str, &str)) -> Verdict {
    let (which, total) = (number(which), number(total));
    demand((1..=total).contains(&which), "its place must be from 1 up to the total")?;
    Ok(Some(format!("{which} of {total}")))
}

/// The text with each `%20` and the like as its character, unless one is malformed.
pub(super) fn unescaped(text: &str) -> Option<String> {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (code, rest) = piece.split_at_checked(2)?;
        bytes.push(code.chars().try_fold(0, |byte, digit| Some(byte * 16 + digit.to_digit(16)? as u8))?);
        bytes.extend(rest.bytes());
    }
    Some(String::from_utf8_lossy(&bytes).into_owned())
}
