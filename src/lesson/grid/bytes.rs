//! From bits to bytes, and the repair of those that are wrong.

use guardbar_codes::matrix::{Block, Codeword, ModulePart};
use guardbar_vision::{Detection, GridTrace, Point, Symbology};

use super::squares::{self, Module, Shades, Squares};
use crate::lesson::figure::{Area, Figure, LARGE, MEDIUM, Panel, Pen, SMALL, Tone, area};
use crate::lesson::step::{Step, Topic};
use crate::lesson::words;
use crate::output::terminal_safe;

/// How many bytes are numbered and spelt out.
const SPELT: usize = 6;
/// In a code with more bytes than this, their borders would hide the modules.
const MOST_BORDERS: usize = 400;
/// Of more blocks than this, only the most damaged get a gauge.
const MOST_GAUGES: usize = 4;

pub fn bytes(grid: &GridTrace) -> Step {
    let (codewords, is_qr) = (&grid.decoding.codewords, grid.symbology == Symbology::QrCode);
    let data = codewords.iter().filter(|codeword| codeword.is_data).count();
    let spare = codewords.len() - data;
    let mut chart = Panel::side().keeping_shape();
    let list = area(if is_qr { 130.0 } else { 40.0 }..480.0, 40.0..390.0);
    chart.caption(Area { top: 0.0, bottom: 34.0, ..list }, MEDIUM, words::first_bytes(), Tone::Text);
    for ((number, codeword), row) in (1..).zip(codewords).zip(list.cells(SPELT, 1)) {
        chart.figures(row.part(0.0..0.1, 0.0..1.0), MEDIUM, number, Tone::Muted);
        let shades = if codeword.is_data { Shades::BLUE } else { Shades::AMBER };
        squares::bits(
            &mut chart,
            row.part(0.12..0.76, 0.16..0.84),
            &format!("{:08b}", codeword.read),
            shades,
        );
        chart.figures(row.part(0.78..1.0, 0.0..1.0), 24.0, format!("= {:<3}", codeword.read), Tone::Text);
    }
    if let Some(first) = codewords.first().filter(|_| is_qr) {
        magnify(&mut chart, first);
    }
    let keys = [
        (Shades::BLUE, words::message_bytes(data), 410.0),
        (Shades::AMBER, words::spare_bytes(spare), 455.0),
    ];
    for (shades, name, top) in keys {
        chart.block(area(40.0..70.0, top..top + 30.0), shades.dark);
        chart.block(area(70.0..100.0, top..top + 30.0), shades.light);
        chart.label(area(115.0..480.0, top..top + 30.0), MEDIUM, name, Tone::Text);
    }
    let how = if is_qr { words::qr_zigzag() } else { words::data_matrix_tiles() };
    let told = [words::bytes(), how, words::bytes_counted(data, spare)];
    Step::new(Topic::Bytes, told, Figure::beside(byte_map(grid), chart))
}

/// The grid cut into bytes, with the first few numbered.
fn byte_map(grid: &GridTrace) -> Panel {
    let (codewords, mut map) = (&grid.decoding.codewords, squares::square());
    let room = map.bounds;
    let squares = Squares::draw(&mut map, room, grid, |module| {
        let shades = match grid.decoding.parts[module] {
            ModulePart::Data => Shades::BLUE,
            ModulePart::ErrorCorrection => Shades::AMBER,
            _ => Shades::FADED,
        };
        shades.of(squares::unmasked(grid, module))
    });
    if codewords.len() <= MOST_BORDERS {
        for side in codewords.iter().flat_map(squares::border) {
            map.curve(side.map(|crossing| squares.area(crossing).at(0.0, 0.0)), Tone::INK, Pen::Solid);
        }
    }
    let is_qr = grid.symbology == Symbology::QrCode;
    let middle = |codeword: &Codeword| {
        let centres = squares::modules_of(codeword).map(|module| squares.area(module).at(0.5, 0.5));
        // A Data Matrix's byte may wrap round the edge, so its mean could lie anywhere.
        if is_qr {
            centres.into_iter().fold(Point::default(), |sum, centre| sum + centre * 0.125)
        } else {
            centres[7]
        }
    };
    if is_qr {
        map.curve(
            codewords.iter().map(middle),
            Tone::RED,
            if codewords.len() <= MOST_BORDERS { Pen::Bold } else { Pen::Fine },
        );
    }
    let half = (0.7 * squares.area((0, 0)).width()).min(13.0);
    for (number, Point { x, y }) in (1..=SPELT).zip(codewords.iter().map(middle)) {
        let tag = area(x - half..x + half, y - half..y + half);
        map.block(tag, Tone::RED);
        map.figures(tag, 20.0, number, Tone::PAPER);
    }
    map
}

/// A QR Code's first byte as it lies in the grid, with the path through its modules.
fn magnify(chart: &mut Panel, first: &Codeword) {
    const SIDE: f32 = 54.0;
    let modules = squares::modules_of(first);
    let (left, top) =
        modules.iter().fold((usize::MAX, usize::MAX), |(left, top), &(x, y)| (left.min(x), top.min(y)));
    let cell = |(x, y): Module| {
        let corner = Point::new(4.0, 90.0) + Point::new((x - left) as f32, (y - top) as f32) * SIDE;
        area(corner.x..corner.x + SIDE, corner.y..corner.y + SIDE)
    };
    chart.caption(area(0.0..116.0, 54.0..84.0), 18.0, words::inside_first_byte(), Tone::Text);
    for (bit, module) in modules.into_iter().enumerate() {
        chart.block(cell(module).inset(1.0), Shades::BLUE.of(first.read & (0x80 >> bit) != 0));
    }
    chart.curve(modules.map(|module| cell(module).at(0.5, 0.5)), Tone::RED, Pen::Bold);
    chart.block(cell(modules[0]).inset(19.0), Tone::RED);
    chart.caption(area(0.0..116.0, 310.0..336.0), SMALL, words::starts_at_dot(), Tone::Muted);
}

/// The photo with the mended bytes marked, beside a gauge of how many more could be.
pub fn repair(grid: &GridTrace, detection: Option<&Detection>, photo: &Panel) -> Step {
    let (decoding, mut photo) = (&grid.decoding, photo.clone());
    for module in decoding.mended_modules() {
        photo.patch(grid.outline(module), Tone::GREEN, 0.7);
    }
    for side in
        decoding.codewords.iter().filter(|codeword| codeword.read != codeword.value).flat_map(squares::border)
    {
        photo.curve(side.map(|crossing| grid.crossings[crossing]), Tone::GREEN, Pen::Bold);
    }
    let (mended, capacity) = (decoding.mended(), decoding.capacity());
    let mut chart = Panel::side();
    let heading = mended.map_or(words::too_many_wrong(), words::repaired);
    chart.caption(chart.row(0.0..56.0), LARGE, heading, Tone::of_outcome(mended.is_some()));
    chart.caption(chart.row(56.0..90.0), MEDIUM, words::can_repair(capacity), Tone::Text);
    gauges(&mut chart, area(0.0..480.0, 104.0..340.0), &decoding.blocks);
    let result = chart.row(356.0..500.0);
    chart.wash(result, Tone::of_outcome(detection.is_some()));
    match detection {
        Some(found) => {
            chart.caption(result.band(0.03..0.28), 18.0, words::message_is(), Tone::Muted);
            chart.paragraph(result.band(0.26..1.0).inset(8.0), 30.0, &terminal_safe(&found.text));
        }
        None => chart.caption(result, 28.0, words::nothing_reported(), Tone::Bad),
    }
    let is_beyond = |block: &Block| block.mended > Some(block.capacity);
    let outcome = match (mended, detection) {
        (None, _) => words::beyond_repair(),
        (Some(_), None) => words::repair_not_trusted(),
        (Some(0), _) => words::nothing_to_repair(),
        (Some(count), _) if decoding.blocks.iter().any(is_beyond) => words::repaired_beyond(count),
        (Some(count), _) => words::repaired_here(count),
    };
    let limit =
        if decoding.blocks.len() > 1 { words::repair_in_blocks(capacity) } else { words::repair(capacity) };
    Step::new(
        Topic::Repair,
        [words::check_notices_repair_mends(), limit, outcome],
        Figure::beside(photo, chart),
    )
}

/// For each block, a box for every byte that it can mend, crossed if it did.
fn gauges(chart: &mut Panel, room: Area, blocks: &[Block]) {
    let mut shown: Vec<(usize, &Block)> = (1..).zip(blocks).collect();
    shown.sort_by_key(|(_, block)| std::cmp::Reverse(block.mended.unwrap_or(usize::MAX)));
    shown.truncate(MOST_GAUGES);
    shown.sort_by_key(|(number, _)| *number);
    for (&(number, block), row) in shown.iter().zip(room.cells(shown.len(), 1)) {
        let mut boxes = row;
        if blocks.len() > 1 {
            let name = match block.mended {
                Some(count) => words::block_repaired(number, blocks.len(), count),
                None => words::block_lost(number, blocks.len()),
            };
            chart.label(Area { bottom: row.top + 24.0, ..row }, 18.0, name, Tone::Text);
            boxes.top += 24.0;
        }
        let (used, tone) = block.mended.map_or((block.capacity, Tone::RED), |count| (count, Tone::GREEN));
        let count = block.capacity.max(used);
        let columns = if blocks.len() > 2 { count } else { count.div_ceil(count.div_ceil(7).clamp(1, 3)) };
        boxes.bottom = boxes.bottom.min(boxes.top + 90.0 * count.div_ceil(columns.max(1)) as f32);
        for (index, cell) in boxes.cells(count, columns).map(|cell| cell.inset(3.0)).enumerate() {
            if index < used {
                chart.block(cell, tone);
                chart.figures(cell, LARGE, "×", Tone::PAPER);
            } else {
                chart.wash(cell, Tone::Muted);
            }
        }
    }
}
