//! Compares each view with its picture in tests/snapshots. `UPDATE_SNAPSHOTS=1 cargo test --lib
//! snapshots` writes them anew.

use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use super::frame::Frame;
use super::raster::{Raster, Target};
use super::scenarios::{LIGHT, all_tabs, details, finished, maps, opening, scene, view};
use super::scene::{Scene, View};
use super::svg::svg;
use super::tabs::Tab;
use super::theme::{FONT, Ink, Theme};
use super::views::{Card, basins, sweep};
use crate::analysis::curves::Curves;
use crate::merit::Merit;
use crate::strategy::Method;

/// Of each card. A snapshot has its cards side by side.
const SIZE: [f64; 2] = [420.0, 300.0];
/// A raster is kept as this many tiles, across and down.
const TILES: [usize; 2] = [20, 14];
/// A tile is the mean of this many pixels to a side, so one that flips changes it little.
const PIXELS_TO_A_TILE: usize = 12;
/// Whole numbers are eighths of a pixel and channels of colours, which may round otherwise on
/// another machine.
const SLACK: u64 = 2;
const MOST_ROWS: usize = 12;
const BASIN_GRID: usize = 24;

const PSI: [Merit; 1] = [Merit::FischerBurmeister];
const LCP: &str = "param c = 1 in [-2, 2]\nx >= 0 perp 2*x + y - c\ny >= 0 perp x + 2*y - 1";
const MODEL: &str = "minimize (x - 2)^2 + (y - 1.5)^2\nsubject to x^2 + y^2 <= 2\nx >= 0\ny >= 0";

fn mosaic(raster: &Raster, frame: &Frame) -> String {
    let size = TILES.map(|tiles| tiles * PIXELS_TO_A_TILE);
    let (window, theme) = (frame.window, frame.theme);
    let pixels = raster.paint(Target {
        size,
        scale: size[0] as f64 / frame.extent[0],
        window,
        theme,
    });
    let ([x, y], [width, height], [across, down]) = (frame.corner, frame.extent, TILES);
    let mut markup = format!(
        r#"<svg x="{x}" y="{y}" width="{width}" height="{height}" viewBox="0 0 {across} {down}" preserveAspectRatio="none" shape-rendering="crispEdges">"#
    );
    for (column, row) in (0..across * down).map(|tile| (tile % across, tile / across)) {
        let rows = pixels
            .chunks(size[0])
            .skip(row * PIXELS_TO_A_TILE)
            .take(PIXELS_TO_A_TILE);
        let tile = rows.flat_map(|row| &row[column * PIXELS_TO_A_TILE..][..PIXELS_TO_A_TILE]);
        let [red, green, blue] = [0, 1, 2].map(|channel| {
            tile.clone()
                .map(|pixel| usize::from(pixel[channel]))
                .sum::<usize>()
                / PIXELS_TO_A_TILE.pow(2)
        });
        let gap = if column == 0 { "\n" } else { "" };
        write!(
            markup,
            r#"{gap}<path d="M{column} {row}h1v1h-1" fill="rgb({red},{green},{blue})"/>"#
        )
        .unwrap();
    }
    markup + "</svg>"
}

/// A card with no figure is kept as its title, its notes' headings and the top of its tables.
fn outline(card: &Card) -> String {
    let tables = card.summaries.iter().chain(&card.table);
    let rows = tables.flat_map(|table| [&table.head].into_iter().chain(&table.rows));
    let headings = card.notes.iter().map(|note| note.heading.to_string());
    let lines = [card.title.clone()]
        .into_iter()
        .chain(headings)
        .chain(rows.map(|row| row.join(" | ")));
    let text = |(row, line): (usize, String)| {
        let (y, line) = (
            20 * (row + 1),
            line.replace('&', "&amp;").replace('<', "&lt;"),
        );
        format!("<text x=\"8\" y=\"{y}\" font-family=\"{FONT}\" font-size=\"11\">{line}</text>\n")
    };
    lines
        .filter(|line| !line.is_empty())
        .take(MOST_ROWS)
        .enumerate()
        .map(text)
        .collect()
}

fn sheet(cards: &[Card], theme: Theme) -> String {
    assert!(!cards.is_empty());
    let (width, height, paper) = (SIZE[0] * cards.len() as f64, SIZE[1], theme.hex(Ink::Paper));
    let mut markup = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" style=\"background: {paper}\">\n"
    );
    for (place, card) in cards.iter().enumerate() {
        let drawing = card.figure.as_ref().map(|figure| {
            let frame = Frame::new(figure, SIZE, theme, None);
            let raster = figure.raster.as_ref().map(|raster| mosaic(raster, &frame));
            svg(figure, &frame, &raster.unwrap_or_default()).unwrap()
        });
        let (left, drawing) = (
            SIZE[0] * place as f64,
            drawing.unwrap_or_else(|| outline(card)),
        );
        writeln!(markup, "<g transform=\"translate({left})\">\n{drawing}</g>").unwrap();
    }
    markup + "</svg>\n"
}

/// The cards of `tab`, with what the page has its pool of workers compute.
fn cards_of(tab: Tab, scene: &mut Scene) -> Option<Vec<Card>> {
    let picture = Some(scene.picture(&view(tab))).filter(|picture| picture.tab == tab)?;
    let (problem, mut cards) = (&scene.exploration.problem, details(&picture));
    if let Some(starts) = &picture.sheet {
        for (card, member) in cards.iter_mut().zip(scene.exploration.live()) {
            let runs = starts.solve_rows(problem, &member.options, BASIN_GRID, 0..BASIN_GRID);
            basins::fill(card.figure.as_mut()?, BASIN_GRID, &runs.unwrap(), false);
        }
    }
    if tab == Tab::Sweep {
        let curves = Curves::of(problem, "c", [-2.0, 2.0], &mut |_| {}).unwrap();
        cards.push(sweep::card(&curves, &[0, 1], 1.0));
    }
    Some(cards)
}

/// Each view, on the first scene that has it.
fn views() -> Vec<(String, String)> {
    let mut scenes = [
        opening(),
        scene(LCP, Method::Lemke, &PSI, None),
        scene(LCP, Method::Lbfgs, &[Merit::NaturalResidual], Some(3.0)),
    ];
    let snapshot = |tab: Tab| {
        let cards = scenes.iter_mut().find_map(|scene| cards_of(tab, scene));
        let cards = cards.unwrap_or_else(|| panic!("No scene here has the view {tab:?}."));
        (format!("{tab:?}").to_lowercase(), sheet(&cards, LIGHT))
    };
    all_tabs().map(snapshot).collect()
}

/// Each kind of map, and the convergence plot.
fn others() -> Vec<(String, String)> {
    let dark = Theme {
        dark: true,
        ..LIGHT
    };
    let end = || view(Tab::Side);
    let rolling = || View {
        k: Some(1),
        rolled: Some(0.5),
        suspense: true,
        ..end()
    };
    let one = |source: &str, method: Method| scene(source, method, &PSI, None);
    let of_maps = [
        ("map", opening(), end(), LIGHT),
        ("map-rolling-dark", opening(), rolling(), dark),
        (
            "map-tilted",
            opening(),
            View {
                relief: Some([30.0, 55.0]),
                ..end()
            },
            LIGHT,
        ),
        (
            "map-curve",
            scene("billups", Method::Lbfgs, &PSI, Some(3.0)),
            rolling(),
            LIGHT,
        ),
        ("map-feasible-set", one(MODEL, Method::Lbfgs), end(), LIGHT),
        (
            "map-membrane",
            one("obstacle", Method::Newton),
            end(),
            LIGHT,
        ),
    ];
    let convergence = opening().picture(&end()).convergence;
    let snapshot = |(name, mut scene, view, theme): (&str, Scene, View, Theme)| {
        (
            name.into(),
            sheet(&maps(&finished(&mut scene, &view)), theme),
        )
    };
    let snapshots = of_maps.into_iter().map(snapshot);
    snapshots
        .chain([("convergence".into(), sheet(&[convergence], LIGHT))])
        .collect()
}

/// Only the coordinates of strokes and the colours of tiles have slack.
fn is_alike(kept: &str, drawn: &str) -> bool {
    let tokens = |line: &'_ str| -> Vec<String> {
        let runs = line
            .as_bytes()
            .chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
        runs.map(|run| String::from_utf8_lossy(run).into())
            .collect()
    };
    let is_near = |(a, b): (&String, &String)| match (a.parse::<u64>(), b.parse::<u64>()) {
        (Ok(a), Ok(b)) => a.abs_diff(b) <= SLACK,
        _ => a == b,
    };
    let is_same_line = |(kept, drawn): (&str, &str)| {
        let is_markup = kept.starts_with('<') && !kept.ends_with("</text>");
        let [old, new] = [kept, drawn].map(tokens);
        kept == drawn || (is_markup && old.len() == new.len() && old.iter().zip(&new).all(is_near))
    };
    kept.lines().count() == drawn.lines().count()
        && kept.lines().zip(drawn.lines()).all(is_same_line)
}

#[test]
fn every_view_looks_as_its_snapshot() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots");
    let drawn = views().into_iter().chain(others());
    let drawn: BTreeMap<String, String> = drawn
        .map(|(name, markup)| (name + ".svg", markup))
        .collect();
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::create_dir_all(&folder).unwrap();
        for (name, markup) in &drawn {
            fs::write(folder.join(name), markup).unwrap();
        }
    }
    let is_kept = |name: &String| {
        fs::read_to_string(folder.join(name)).is_ok_and(|kept| is_alike(&kept, &drawn[name]))
    };
    let changed: Vec<&String> = drawn.keys().filter(|name| !is_kept(name)).collect();
    assert!(
        changed.is_empty(),
        "{changed:?} differ. If that is meant, run this with UPDATE_SNAPSHOTS=1, and look at them."
    );
    assert_eq!(
        fs::read_dir(folder).unwrap().count(),
        drawn.len(),
        "A snapshot has no view."
    );
}

#[test]
fn a_snapshot_bears_rounding_but_no_move_and_no_other_number() {
    let kept = "<circle cx=\"100\"/>\nM = 0.1227";
    assert!(is_alike(kept, &kept.replace("100", "99")));
    assert!(!is_alike(kept, &kept.replace("100", "108")));
    assert!(!is_alike(kept, &kept.replace("1227", "1228")));
}
