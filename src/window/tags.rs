//! The words beside the outlines on a picture, and where they find room.

use std::sync::Arc;

use eframe::egui::{Color32, FontId, Galley, Painter, Rect, Vec2, vec2};

use super::theme::{GAP, INK};

/// A tag moves up to so many of its heights from its code. Farther off, its line would be hard to follow.
const MOST_ROWS: u8 = 3;

/// Words on a coloured ground.
pub struct Tag {
    pub rect: Rect,
    /// The bounds of the outline that it names.
    code: Rect,
    galley: Arc<Galley>,
    fill: Color32,
}

impl Tag {
    /// It is kept where `painter` reaches.
    pub fn above(painter: &Painter, code: Rect, text: &str, font: FontId, fill: Color32) -> Self {
        let galley = painter.layout_no_wrap(text.into(), font, INK);
        let size = galley.size() + vec2(2.0 * GAP, GAP);
        Self { rect: above(code, size, reach(painter)), code, galley, fill }
    }

    pub fn paint(&self, painter: &Painter) {
        painter.rect_filled(self.rect, 5.0, self.fill);
        painter.galley(self.rect.center() - self.galley.size() / 2.0, Arc::clone(&self.galley), INK);
    }
}

/// Paints each tag that finds room, with a line to its code if it had to move. The first matters most.
pub fn paint_apart(painter: &Painter, tags: Vec<Tag>) {
    let wishes: Vec<_> = tags.iter().map(|tag| (tag.code, tag.rect.size())).collect();
    let mut placed = Vec::new();
    for (tag, place) in tags.into_iter().zip(arrange(&wishes, reach(painter))) {
        let Some(rect) = place else { continue };
        if rect.center().distance(tag.rect.center()) > 1.0 {
            let end = tag.code.clamp(rect.center());
            for stroke in [(3.5, INK), (1.5, tag.fill)] {
                painter.line_segment([rect.clamp(end), end], stroke);
            }
        }
        placed.push(Tag { rect, ..tag });
    }
    // After all lines, so that none strikes through a number.
    placed.iter().for_each(|tag| tag.paint(painter));
}

fn reach(painter: &Painter) -> Rect {
    painter.clip_rect().shrink(4.0)
}

fn kept_within(rect: Rect, room: Rect) -> Rect {
    Rect::from_min_size(rect.min.min(room.max - rect.size()).max(room.min), rect.size())
}

fn above(code: Rect, size: Vec2, room: Rect) -> Rect {
    kept_within(Rect::from_center_size(code.center_top() - vec2(0.0, size.y / 2.0 + GAP), size), room)
}

/// A place for each tag, given as its code's bounds and its own size, that hides no code and touches no
/// other tag: two that overlap read as a wrong number. Only the first is shown even where there is none,
/// and then hides as little of its code as it can without misleading.
fn arrange(wishes: &[(Rect, Vec2)], room: Rect) -> Vec<Option<Rect>> {
    let mut taken: Vec<Rect> = wishes.iter().map(|&(code, _)| code).collect();
    let mut found = Vec::new();
    for &(code, size) in wishes {
        let others = || wishes.iter().map(|&(other, _)| other).filter(|other| !other.intersects(code));
        let misleads = |place: &Rect| others().any(|other| seems_to_name(*place, code, other));
        let is_free = |place: &Rect| !taken.iter().any(|rect| rect.intersects(*place)) && !misleads(place);
        let place = places(code, size, room).find(is_free);
        let harm = |place: &Rect| {
            let hidden = place.intersect(code).size().max(Vec2::ZERO);
            (misleads(place), (hidden.x * hidden.y) as u32)
        };
        let least_in_the_way = || places(code, size, room).min_by_key(harm);
        let place = place.or_else(|| found.is_empty().then(least_in_the_way).flatten());
        taken.extend(place);
        found.push(place);
    }
    found
}

/// Whether the `tag` of `code` would be taken for that of an `other`: it lies on or beyond that one, or closer to it.
fn seems_to_name(tag: Rect, code: Rect, other: Rect) -> bool {
    let end = code.clamp(tag.center());
    let line = Rect::from_two_pos(tag.clamp(end), end);
    let distance = |rect: Rect| tag.distance_to_pos(rect.clamp(tag.center()));
    tag.intersects(other) || line.intersects(other) || distance(other) < distance(code).min(GAP)
}

/// The nearest first: above the code, beside it, over its printed digits, and then ever farther out.
fn places(code: Rect, size: Vec2, room: Rect) -> impl Iterator<Item = Rect> {
    let clear = (code.size() + size) / 2.0 + Vec2::splat(GAP);
    let offsets = (0..=MOST_ROWS).flat_map(move |rows| {
        let out = f32::from(rows) * (size.y + GAP / 2.0);
        let (x, y) = (clear.x + out, clear.y + out);
        [(0.0, -y), (x, 0.0), (-x, 0.0), (0.0, y), (x, -out), (-x, -out), (x, out), (-x, out)]
    });
    offsets.map(move |(x, y)| kept_within(Rect::from_center_size(code.center() + vec2(x, y), size), room))
}

#[cfg(test)]
mod tests {
    use eframe::egui::{Pos2, pos2};

    use super::*;

    #[test]
    fn on_a_crowded_label_every_code_gets_a_tag_that_hides_nothing() {
        let corners = [(330.0, 150.0), (330.0, 185.0), (335.0, 215.0), (490.0, 185.0), (495.0, 215.0)];
        let codes = corners.map(|(x, y)| Rect::from_min_size(pos2(x, y), vec2(145.0, 24.0)));
        let room = Rect::from_min_size(Pos2::ZERO, vec2(930.0, 250.0));
        let places = arrange(&codes.map(|code| (code, vec2(140.0, 25.0))), room);
        let tags: Vec<Rect> = places.into_iter().flatten().collect();
        assert_eq!(tags.len(), codes.len());
        for (index, tag) in tags.iter().enumerate() {
            assert!(room.contains_rect(*tag));
            assert!(!codes.iter().chain(&tags[..index]).any(|other| other.intersects(*tag)), "{tag:?}");
        }
    }

    #[test]
    fn in_a_column_of_labels_no_tag_lies_nearer_to_another_code() {
        let codes = [0.0, 94.0, 188.0].map(|y| Rect::from_min_size(pos2(10.0, 4.0 + y), vec2(280.0, 60.0)));
        let room = Rect::from_min_size(Pos2::ZERO, vec2(300.0, 300.0));
        let places = arrange(&codes.map(|code| (code, vec2(270.0, 25.0))), room);
        assert!(places[0].is_some_and(|first| !codes[1..].iter().any(|other| other.intersects(first))));
        for (code, tag) in codes.iter().zip(places).filter_map(|(code, tag)| Some((code, tag?))) {
            assert!(
                codes
                    .iter()
                    .all(|other| other.distance_to_pos(tag.center()) >= code.distance_to_pos(tag.center()))
            );
        }
    }

    #[test]
    fn a_tag_with_no_free_place_hides_the_least_of_its_code() {
        let room = Rect::from_min_size(Pos2::ZERO, vec2(300.0, 200.0));
        let tag = arrange(&[(room.with_max_y(180.0), vec2(140.0, 25.0))], room)[0];
        assert_eq!(tag.map(|tag| tag.bottom()), Some(room.bottom()));
    }

    #[test]
    fn a_code_that_fills_the_room_keeps_its_tag() {
        let room = Rect::from_min_size(Pos2::ZERO, vec2(300.0, 200.0));
        assert!(arrange(&[(room, vec2(140.0, 25.0))], room)[0].is_some());
    }
}
