//! Takes the creases out of a raster. They widen a bar at one height and narrow it at another, so that no line reads
//! the whole row. But followed from line to line, each bar and space has nearly its true width on average.

/// An edge moves by less than this many modules from one line to the next. Edges of one kind are two or more apart.
const MAX_DRIFT: f32 = 1.1;

/// The edges of one line, in modules along it.
#[derive(Debug)]
pub(super) struct Edges {
    pub y: f32,
    pub places: Vec<f32>,
    pub first_is_dark: bool,
}

impl Edges {
    /// Whether ink begins at the edge with this `index`.
    fn begins_ink(&self, index: usize) -> bool {
        self.first_is_dark == index.is_multiple_of(2)
    }

    /// The run that goes on from the `run` of the line `other`.
    fn run_continuing(&self, other: &Self, run: usize) -> Option<usize> {
        self.continuing(other, run).filter(|&start| self.continuing(other, run + 1) == Some(start + 1))
    }

    /// The edge that goes on from that with this `index` on the line `other`.
    fn continuing(&self, other: &Self, index: usize) -> Option<usize> {
        let place = other.places[index];
        let next = self.places.partition_point(|&own| own < place);
        let distance = |own: &usize| (self.places[*own] - place).abs();
        (next.saturating_sub(2)..self.places.len().min(next + 2))
            .filter(|&own| self.begins_ink(own) == other.begins_ink(index))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|own| distance(own) < MAX_DRIFT)
    }
}

/// For each of `lines`, where its edges would be if each bar and space had its mean width.
pub(super) fn iron(lines: &[Edges]) -> Vec<Vec<f32>> {
    let mut downwards = Vec::from_iter(0..lines.len());
    downwards.sort_by(|&a, &b| lines[a].y.total_cmp(&lines[b].y));
    // For each run of each line, the index of the element that it crosses.
    let (mut elements, mut crossed) = (Vec::<Element>::new(), vec![Vec::new(); lines.len()]);
    let mut above: Option<usize> = None;
    for number in downwards {
        let line = &lines[number];
        for (run, [start, end]) in line.places.array_windows().enumerate() {
            let old = above.and_then(|above| Some(crossed[above][lines[above].run_continuing(line, run)?]));
            let element = old.unwrap_or_else(|| {
                elements.push(Element::default());
                elements.len() - 1
            });
            elements[element].widths += end - start;
            elements[element].lines += 1.0;
            crossed[number].push(element);
        }
        above = Some(number);
    }
    let places = |crossed: &Vec<usize>| {
        let ends = crossed.iter().scan(0.0, |end, &element| {
            *end += elements[element].widths / elements[element].lines;
            Some(*end)
        });
        [0.0].into_iter().chain(ends).collect()
    };
    crossed.iter().map(places).collect()
}

/// A bar or a space, over the height through which it could be followed.
#[derive(Default)]
struct Element {
    /// The sum of those on its lines.
    widths: f32,
    lines: f32,
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(y: f32, places: &[f32]) -> Edges {
        Edges { y, places: places.to_vec(), first_is_dark: false }
    }

    #[test]
    fn each_element_gets_its_mean_width_in_whatever_order_the_lines_come() {
        let lines = [
            line(0.0, &[0.0, 4.0, 7.0, 9.0]),
            line(1.0, &[0.0, 4.5, 6.5, 9.0]),
            line(-1.0, &[0.0, 3.5, 7.5, 9.0]),
        ];
        assert_eq!(iron(&lines), [[0.0, 4.0, 7.0, 9.0]; 3]);
    }

    #[test]
    fn other_bars_below_keep_their_own_widths() {
        let lines = [line(0.0, &[0.0, 4.0, 7.0, 12.0]), line(1.0, &[0.0, 6.0, 9.0, 12.0]), line(2.0, &[])];
        assert_eq!(iron(&lines), [vec![0.0, 4.0, 7.0, 12.0], vec![0.0, 6.0, 9.0, 12.0], vec![0.0]]);
    }
}
