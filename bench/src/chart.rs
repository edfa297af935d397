//! The chart of lookup speeds.

use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::Result;
use crate::contenders::Contender;
use crate::speeds::Speeds;

const OURS: RGBColor = RGBColor(200, 90, 20);
const OTHERS: RGBColor = RGBColor(150, 160, 170);
const LABEL_WIDTH: i32 = 135;
const LONGEST_BAR: f64 = 230.0;
const ROW_HEIGHT: i32 = 28;

pub fn draw(path: &Path, panels: &[(&str, Speeds)]) -> Result<()> {
    let page = SVGBackend::new(path, (860, 280)).into_drawing_area();
    page.fill(&WHITE)?;
    let title = "Lookups a second, as a multiple of CPython's method";
    let body = page.titled(title, ("sans-serif", 22))?;
    let text = |side| TextStyle::from(("sans-serif", 16)).pos(Pos::new(side, VPos::Center));
    for (area, (title, speeds)) in body.split_evenly((1, panels.len())).iter().zip(panels) {
        area.draw_text(title, &text(HPos::Left), (LABEL_WIDTH, ROW_HEIGHT / 2))?;
        let fastest = speeds.ratios.iter().map(|(_, ratio)| *ratio).fold(0.0, f64::max);
        for (row, &(contender, ratio)) in (1..).zip(&speeds.ratios) {
            let middle = row * ROW_HEIGHT + ROW_HEIGHT / 2;
            let end = LABEL_WIDTH + (LONGEST_BAR * ratio / fastest) as i32;
            let ours = matches!(contender, Contender::Table | Contender::Index);
            let fill = if ours { OURS } else { OTHERS }.filled();
            area.draw(&Rectangle::new([(LABEL_WIDTH, middle - 10), (end, middle + 10)], fill))?;
            area.draw_text(contender.name(), &text(HPos::Right), (LABEL_WIDTH - 8, middle))?;
            area.draw_text(&format!("{ratio:.2}×"), &text(HPos::Left), (end + 6, middle))?;
        }
    }
    Ok(page.present()?)
}
