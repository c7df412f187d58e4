//! Counts wrong reads in hostile, spoilt and codeless pictures, and fails if there is one.
//!
//! `cargo bench -p guardbar-benches --bench wrong_reads [-- HOSTILE CODELESS FIRST_SEED]`
//!
//! There are as many spoilt pictures as codeless ones.

use std::process::ExitCode;

use guardbar_benches::{codeless, hostile, score, spoilt};

fn main() -> ExitCode {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u64>().ok());
    let [with_code, without, first] = [100_000, 20_000, 0].map(|default| numbers.next().unwrap_or(default));
    let scores = [
        ("hostile", with_code, score(first..first + with_code, hostile)),
        ("spoilt", without, score(first..first + without, spoilt)),
        ("codeless", without, score(first..first + without, codeless)),
    ];
    for (name, count, score) in &scores {
        score.wrong.iter().for_each(|line| println!("WRONG {line}"));
        println!("{count} {name} pictures: {} read, {} wrong", score.read, score.wrong.len());
    }
    if scores.iter().all(|(.., score)| score.wrong.is_empty()) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
