//! The dark and light runs of one line.

/// The runs of one line.
#[derive(Debug, Default)]
pub(crate) struct Runs {
    /// Where each run begins, in samples, and last where the final one ends.
    pub edges: Vec<f32>,
    /// The grey level at which each edge between two runs was placed.
    pub levels: Vec<f32>,
    pub first_is_dark: bool,
    /// What readers take instead of the true widths.
    pub counted: Option<Counted>,
}

/// The runs of a line as they would be on an even grid of modules.
#[derive(Debug)]
pub(crate) struct Counted {
    /// In samples.
    pub widths: Vec<f32>,
    /// No read of them is clearer than this.
    pub clarity: f32,
}

impl Runs {
    pub fn count(&self) -> usize {
        self.edges.len().saturating_sub(1)
    }

    pub fn is_dark(&self, run: usize) -> bool {
        self.first_is_dark == run.is_multiple_of(2)
    }

    pub fn widths(&self) -> impl Iterator<Item = f32> {
        self.edges.windows(2).map(|edges| edges[1] - edges[0])
    }

    /// The threshold at `sample`, on a line through the levels of the edges; `None` without edges.
    pub fn threshold(&self, sample: f32) -> Option<f32> {
        let places = self.edges.get(1..=self.levels.len())?;
        let next = places.partition_point(|&place| place < sample);
        let (before, after) = (next.saturating_sub(1), next.min(places.len().checked_sub(1)?));
        let share = (sample - places[before]) / (places[after] - places[before]).max(f32::EPSILON);
        Some(self.levels[before] + (self.levels[after] - self.levels[before]) * share.clamp(0.0, 1.0))
    }
}
