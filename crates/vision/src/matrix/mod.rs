//! The family of 2D codes: find → lay the grid → read the modules.
//!
//! Each symbology has its own way to find a symbol and lay a [`lattice`] over it. From there on they
//! share the way: an [`attempt`] reads the modules, and the [`search`] reports it.

mod algebra;
mod attempt;
mod bend;
mod bitmap;
mod budget;
mod datamatrix;
mod deblur;
mod follow;
mod hints;
mod lattice;
mod modules;
mod qr;
mod search;
mod sheet;
mod view;

use bitmap::{Bitmap, BitmapBuffers};
use search::Search;

use crate::Symbology;
use crate::find::{Finds, Request};
use crate::pyramid::Pyramid;

/// Finds and reads 2D codes. It keeps its buffers.
#[derive(Debug, Default)]
pub(crate) struct Family {
    bitmaps: BitmapBuffers,
}

impl Family {
    pub fn find(&mut self, pyramid: &Pyramid<'_>, request: &Request<'_>) -> Finds {
        let mut finds = Finds::default();
        if !request.options.wants_any(guardbar_codes::Family::Matrix) {
            return finds;
        }
        let bitmaps = Bitmap::all(pyramid, &mut self.bitmaps);
        if request.options.wants(Symbology::QrCode) {
            let mut search = Search::new(pyramid, request, finds);
            qr::search(&mut search, &bitmaps);
            finds = search.finds;
        }
        if request.options.wants(Symbology::DataMatrix) {
            let mut search = Search::new(pyramid, request, finds);
            datamatrix::search(&mut search, &bitmaps);
            finds = search.finds;
        }
        finds
    }
}
