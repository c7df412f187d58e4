//! The family of 2D codes: find → lay the grid → read the modules.
//!
//! The [`texture`] says where a symbol can be. Each symbology has its own way to find it there and lay a
//! [`lattice`] over it. From there on they share the way: an [`attempt`] reads the modules, and the [`search`] reports it.

mod attempt;
mod bend;
mod bitmap;
mod budget;
mod datamatrix;
mod deblur;
mod enlarged;
mod follow;
mod hints;
mod lattice;
mod margin;
mod modules;
mod qr;
mod search;
mod sheet;
mod stripe;
mod texture;
mod view;

use bitmap::{Bitmap, BitmapBuffers};
use budget::Grants;
use search::Search;
use texture::Texture;

use crate::Symbology;
use crate::find::{Finds, Request};
use crate::pyramid::Pyramid;

/// Finds and reads 2D codes. It keeps its buffers, and in video how it has fared with its budget.
#[derive(Debug, Default)]
pub(crate) struct Family {
    bitmaps: BitmapBuffers,
    grants: Grants,
}

impl Family {
    pub fn find(&mut self, pyramid: &Pyramid<'_>, request: &Request<'_>) -> Finds {
        let mut finds = Finds::default();
        if !request.options.wants_any(guardbar_codes::Family::Matrix) {
            return finds;
        }
        let texture = Texture::new(pyramid);
        let bitmaps = Bitmap::all(pyramid, &texture, &mut self.bitmaps);
        let (extra, mut is_spent) = (self.grants.extra(request.effort), false);
        for symbology in
            [Symbology::QrCode, Symbology::DataMatrix].into_iter().filter(|&kind| request.options.wants(kind))
        {
            let mut search = Search::new(pyramid, request, finds, extra);
            match symbology {
                Symbology::QrCode => qr::search(&mut search, &bitmaps),
                _ => datamatrix::search(&mut search, &texture, &bitmaps),
            }
            (finds, is_spent) = (search.finds, is_spent || search.budget.is_down_to(extra));
        }
        if is_spent {
            self.grants.note_spent(!finds.missed.is_empty());
        }
        finds
    }
}
