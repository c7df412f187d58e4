//! Errors that a choice of the user's can settle. Their text names no flag and no button: the command line
//! adds its flags, and the window offers the choice itself.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    /// Whether a price such as 1.250 has decimals or thousands.
    DecimalSign,
    /// Whether numbers that fail their check are the shop's own codes.
    OwnCodes,
    /// A font for letters that no installed font has.
    Font,
}

#[derive(Debug, thiserror::Error)]
#[error("{report}")]
pub struct Unsettled {
    pub report: String,
    pub choices: Vec<Choice>,
}

/// The choices that would settle an error, or a part of it.
pub fn of(error: &anyhow::Error) -> &[Choice] {
    error.downcast_ref::<Unsettled>().map_or(&[], |unsettled| &unsettled.choices)
}

/// The error as the command line reports it, with `separator` before each flag that would help.
pub fn with_flags(error: anyhow::Error, separator: &str) -> anyhow::Error {
    let flags = of(&error).iter().map(|choice| match choice {
        Choice::DecimalSign => "to name the decimal sign, use --decimal point or --decimal comma",
        Choice::OwnCodes => "to take such numbers as your own codes, use --own-codes",
        Choice::Font => "to name a font file, use --font",
    });
    let advice: String = flags.flat_map(|flag| [separator, flag]).collect();
    if advice.is_empty() { error } else { anyhow::anyhow!("{error:#}{advice}") }
}
