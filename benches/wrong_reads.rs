//! Counts wrong reads in simulated pictures that invite them, and fails if there is one.
//!
//! `cargo bench -p guardbar-benches --bench wrong_reads -- TRIAL PICTURES FIRST_SEED`

use std::process::ExitCode;

use guardbar_benches::{
    codeless, databar, glared, grazing, hostile, matrix, score, shaken, spoilt, struck, uneven, with_dead_dot,
};

fn main() -> ExitCode {
    // Cargo adds a flag of its own.
    let arguments: Vec<String> = std::env::args().skip(1).filter(|word| word != "--bench").collect();
    let [trial, count, first] = &arguments[..] else { return usage() };
    let (Ok(count), Ok(first)) = (count.parse::<u64>(), first.parse::<u64>()) else { return usage() };
    let seeds = first..first.saturating_add(count);
    let score = match trial.as_str() {
        "hostile" => score(seeds, hostile),
        "spoilt" => score(seeds, spoilt),
        "glare" => score(seeds, glared),
        "grazing" => score(seeds, grazing),
        "strokes" => score(seeds, struck),
        "dead-dot" => score(seeds, with_dead_dot),
        "uneven" => score(seeds, uneven),
        "shaken" => score(seeds, shaken),
        "codeless" => score(seeds, codeless),
        "databar" => databar::score(seeds, databar::hostile),
        "2d" => matrix::score(seeds, matrix::hostile),
        _ => return usage(),
    };
    score.wrong.iter().for_each(|line| println!("WRONG {line}"));
    println!("{count} {trial} pictures: {} read, {} wrong", score.read, score.wrong.len());
    if score.wrong.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn usage() -> ExitCode {
    eprintln!(
        "give a trial (hostile, spoilt, glare, grazing, strokes, dead-dot, uneven, shaken, codeless, databar or 2d), a number of pictures and a first seed"
    );
    ExitCode::FAILURE
}
