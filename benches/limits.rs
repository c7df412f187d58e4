//! Measures the read rate against each fault of a camera, and plots it in docs/images/limits.svg.
//!
//! `cargo bench -p guardbar-benches --bench limits`

use guardbar_benches::{Score, matrix, score, webcam};
use guardbar_codes::Symbology;
use guardbar_vision::simulate::Scene;
use plotters::coord::Shift;
use plotters::prelude::*;

const PICTURES_PER_POINT: u64 = 150;

struct Sweep {
    label: &'static str,
    values: &'static [f32],
    set: fn(&mut Scene, f32),
}

const SWEEPS: [Sweep; 6] = [
    Sweep {
        label: "blur, σ in modules",
        values: &[0.0, 0.5, 0.8, 1.0, 1.2, 1.4, 1.6, 1.8, 2.0],
        set: |scene, value| scene.blur = value,
    },
    Sweep {
        label: "pixels per module",
        values: &[0.7, 0.8, 0.9, 1.0, 1.2, 1.5, 2.0],
        set: |scene, value| scene.pixels_per_module = value,
    },
    Sweep {
        label: "noise, grey levels",
        values: &[0.0, 10.0, 20.0, 30.0, 40.0, 50.0, 60.0],
        set: |scene, value| scene.noise = value,
    },
    Sweep {
        label: "tilt, degrees",
        values: &[0.0, 30.0, 45.0, 55.0, 60.0, 65.0, 70.0],
        set: |scene, value| scene.tilt = value,
    },
    Sweep {
        label: "motion, modules",
        values: &[0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
        set: |scene, value| scene.motion = value,
    },
    Sweep {
        label: "wrap around a can, degrees",
        values: &[0.0, 60.0, 90.0, 120.0, 140.0, 160.0],
        set: |scene, value| scene.curvature = value,
    },
];

const MATRIX_SWEEPS: [Sweep; 3] = [
    Sweep {
        label: "2D: blur, σ in modules",
        values: &[0.0, 0.3, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0, 1.1],
        set: |scene, value| scene.blur = value,
    },
    Sweep {
        label: "2D: pixels per module",
        values: &[1.0, 1.2, 1.4, 1.6, 2.0, 2.5],
        set: |scene, value| scene.pixels_per_module = value,
    },
    Sweep {
        label: "2D: tilt, degrees",
        values: &[0.0, 30.0, 45.0, 55.0, 60.0, 65.0, 70.0],
        set: |scene, value| scene.tilt = value,
    },
];

/// The symbologies of a panel, each with the colour of its curve.
type Curves = &'static [(Symbology, RGBColor)];

const BLUE: RGBColor = RGBColor(20, 100, 190);
const LINEAR: Curves = &[(Symbology::Ean13, BLUE)];
const MATRIX: Curves = &[(Symbology::QrCode, BLUE), (Symbology::DataMatrix, RGBColor(240, 150, 30))];

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/images/limits.svg");
    let sheet = SVGBackend::new(path, (900, 750)).into_drawing_area();
    sheet.fill(&WHITE)?;
    let panels =
        SWEEPS.iter().map(|sweep| (sweep, LINEAR)).chain(MATRIX_SWEEPS.iter().map(|sweep| (sweep, MATRIX)));
    for ((sweep, curves), panel) in panels.zip(sheet.split_evenly((3, 3))) {
        plot(&panel, sweep, curves)?;
    }
    Ok(sheet.present()?)
}

/// The percentage that is read at one value of a sweep.
fn measure(sweep: &Sweep, symbology: Symbology, value: f32) -> f32 {
    let (seeds, change) = (0..PICTURES_PER_POINT, |scene: &mut Scene| (sweep.set)(scene, value));
    let Score { read, wrong, .. } = match symbology {
        Symbology::Ean13 => score(seeds, |seed| webcam(seed, change)),
        _ => matrix::score(seeds, |seed| matrix::webcam(symbology, seed, change)),
    };
    let rate = 100.0 * read as f32 / PICTURES_PER_POINT as f32;
    println!(
        "{:12}{:28}{value:6}{rate:7.1}% read, {} wrong",
        symbology.to_string(),
        sweep.label,
        wrong.len()
    );
    rate
}

fn plot(
    panel: &DrawingArea<SVGBackend<'_>, Shift>,
    sweep: &Sweep,
    curves: Curves,
) -> Result<(), Box<dyn std::error::Error>> {
    let range = sweep.values[0]..sweep.values[sweep.values.len() - 1];
    let mut chart = ChartBuilder::on(panel)
        .margin(16)
        .x_label_area_size(40)
        .y_label_area_size(48)
        .build_cartesian_2d(range, 0.0_f32..102.0)?;
    (chart.configure_mesh())
        .x_labels(6)
        .y_labels(6)
        .max_light_lines(0)
        .label_style(("sans-serif", 15))
        .y_label_formatter(&|rate| format!("{rate:.0}"))
        .x_desc(sweep.label)
        .y_desc("% read")
        .draw()?;
    for &(symbology, colour) in curves {
        let points: Vec<(f32, f32)> =
            sweep.values.iter().map(|&value| (value, measure(sweep, symbology, value))).collect();
        chart
            .draw_series(LineSeries::new(points, colour.filled().stroke_width(2)).point_size(3))?
            .label(symbology.to_string())
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 16, y)], colour.stroke_width(2)));
    }
    if curves.len() > 1 {
        let mut legend = chart.configure_series_labels();
        legend
            .position(SeriesLabelPosition::LowerMiddle)
            .label_font(("sans-serif", 13))
            .background_style(WHITE.mix(0.8))
            .draw()?;
    }
    Ok(())
}
