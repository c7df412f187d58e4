//! Turns the end of a search into what the scanner asked for.

use super::context::Context;
use super::patch::Patch;
use super::{addons, hints, tracing};
use crate::find::{Detail, Find, Finds, Miss};
use crate::geometry::Quad;
use crate::linear::scanline::LineReader;

/// The symbols with their add-ons and, as far as they are wanted, the unread `patches` and the traces.
pub(crate) fn report(mut context: Context<'_>, patches: &[Patch]) -> Finds {
    let (mut finds, mut reader) = (Finds::default(), LineReader::default());
    // Each place is pointed out once, and an add-on's bars are no symbol of their own.
    let mut taken: Vec<Quad> = Vec::new();
    for mut symbol in std::mem::take(&mut context.symbols.list) {
        if !context.request.options.wants(symbol.content.symbology) {
            continue;
        }
        // Its outline may have grown since it was believed, so the add-on is read afresh.
        let addon = addons::find(context.pyramid, &mut context.tools.reader, &mut symbol);
        let (outline, support) = (symbol.quad, symbol.support);
        taken.extend([outline, symbol.with_addon()]);
        let trace = context.is_traced().then(|| tracing::of_symbol(&context, &mut reader, &symbol));
        finds.read.push(Find { content: symbol.content, addon, outline, support, trace });
    }
    for patch in patches.iter().filter(|patch| patch.looks_like_symbol) {
        let outline = patch.region.quad();
        if context.request.detail >= Detail::Misses && !taken.iter().any(|other| other.overlaps(&outline)) {
            taken.push(outline);
            let trace = context.is_traced().then(|| tracing::of_patch(&context, &mut reader, patch));
            finds.missed.push(Miss { outline, hint: hints::hint(context.pyramid, patch), trace });
        }
    }
    finds
}
