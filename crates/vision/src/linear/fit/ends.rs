//! What the middle of a longer symbol shows where an EAN-8 or a UPC-E has its guards.
//!
//! The digits of such a piece fit perfectly, and one in ten passes the check. Only its ends, which
//! are the tails of digits, tell it from a short symbol.

/// The three modules at one end of a symbol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum End {
    /// Bar, space, bar.
    #[default]
    Guard,
    /// A single bar, of so many modules.
    Bar(u8),
    /// A guard whose outer bar is two modules wide.
    WideGuard,
}

impl End {
    pub const OTHERS: [Self; 4] = [Self::Bar(1), Self::Bar(2), Self::Bar(3), Self::WideGuard];

    /// Its edges but the innermost: modules from the end inwards, and 1 where a bar then begins.
    pub fn edges(self) -> impl Iterator<Item = (i8, f32)> {
        let (first, has_gap) = match self {
            Self::Guard => (0, true),
            Self::WideGuard => (-1, true),
            Self::Bar(modules) => (3 - modules as i8, false),
        };
        [(first, 1.0), (1, -1.0), (2, 1.0)].into_iter().take(if has_gap { 3 } else { 1 })
    }
}
