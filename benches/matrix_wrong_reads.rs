//! Counts wrong reads in hostile pictures of QR Code and Data Matrix, and fails if there is one.
//!
//! `cargo bench -p guardbar-benches --bench matrix_wrong_reads [-- PICTURES FIRST_SEED]`

use std::process::ExitCode;

use guardbar_benches::matrix::{hostile, score};

fn main() -> ExitCode {
    let mut numbers = std::env::args().filter_map(|argument| argument.parse::<u64>().ok());
    let [count, first] = [50_000, 0].map(|default| numbers.next().unwrap_or(default));
    let score = score(first..first + count, hostile);
    score.wrong.iter().for_each(|line| println!("WRONG {line}"));
    println!("{count} hostile 2D pictures: {} read, {} wrong", score.read, score.wrong.len());
    if score.wrong.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
