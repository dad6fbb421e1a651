//! Scenes for the tests of pictures, made as the page makes them.

use super::figure::Figure;
use super::frame::Frame;
use super::scene::{Picture, Scene, Shading, View};
use super::tabs::Tab;
use super::theme::Theme;
use super::views::Card;
use super::views::convergence::{Abscissa, Quantity};
use crate::analysis::exploration::Exploration;
use crate::analysis::member::{Request, Role};
use crate::merit::Merit;
use crate::problem::{Problem, catalog};
use crate::strategy::{Method, Options};

pub const BOTH_MERITS: [Merit; 2] = [Merit::FischerBurmeister, Merit::MangasarianSolodov];
pub const LIGHT: Theme = Theme::PAPER;

pub fn all_tabs() -> impl Iterator<Item = Tab> {
    Tab::ALL.iter().map(|entry| entry.1)
}

/// The end of the runs, in `tab`.
pub fn view(tab: Tab) -> View {
    View {
        k: None,
        hovered: None,
        rolled: None,
        suspense: false,
        withholds: false,
        is_asking: false,
        subject: None,
        relief: None,
        cones: None,
        shading: Shading::Lowest,
        axes: None,
        best_fit: false,
        window: None,
        hold: false,
        quantity: Quantity::Merit,
        abscissa: Abscissa::Iterations,
        tab: Some(tab),
        point: None,
        listed: None,
        line: None,
        is_thumbnail: false,
    }
}

/// Each run's map.
pub fn maps(picture: &Picture) -> Vec<Card> {
    picture.runs.iter().map(|run| run.card.clone()).collect()
}

/// The cards of the chosen view, apart from the maps.
pub fn details(picture: &Picture) -> Vec<Card> {
    let sides = picture.runs.iter().filter_map(|run| run.side.clone());
    sides.chain(picture.details.clone()).collect()
}

/// `source` is an id of the catalogue or a problem's text. `start` is that of every variable.
pub fn scene(source: &str, method: Method, merits: &[Merit], start: Option<f64>) -> Scene {
    let builtin = catalog::find(source).ok();
    let problem = match builtin {
        Some(_) => Problem::builtin(source, None),
        None => Problem::from_text(source),
    };
    let problem = problem.unwrap();
    let request = |&merit: &Merit| Request {
        options: Options {
            method,
            merit,
            start: start.map(|entry| vec![entry; problem.n()]),
            // No picture needs more, and a grid's would take long.
            max_iterations: Some(200),
            ..Options::default()
        },
        role: Role::Main,
        ..Default::default()
    };
    let requests = merits.iter().map(request).collect();
    let solutions = builtin.map_or(Vec::new(), |builtin| builtin.solutions(problem.n()));
    let axes = builtin.map_or([0, 1], |builtin| builtin.axes);
    let mut scene = Scene::new(Exploration::new(problem, solutions), axes);
    scene.solve(requests, &|_| None).unwrap();
    scene
}

/// The first screen.
pub fn opening() -> Scene {
    scene("hs35", Method::Lbfgs, &BOTH_MERITS, Some(10.0))
}

/// With its landscapes at their finest.
pub fn finished(scene: &mut Scene, view: &View) -> Picture {
    while scene.picture(view).is_coarse {
        while !scene.refine() {}
    }
    scene.picture(view)
}

pub fn framed(figure: &Figure, size: [f64; 2]) -> Frame {
    Frame::new(figure, size, LIGHT, None)
}
