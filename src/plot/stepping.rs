//! Stepping through a method's lines shows the run that was made, whichever way one comes.

use super::scenarios::{scene, view};
use super::scene::{Scene, View};
use super::tabs::Tab;
use crate::analysis::member::Request;
use crate::analysis::walk::{Place, Walk};
use crate::merit::Merit;
use crate::methods::own::OwnMethod;
use crate::strategy::{Method, Options};

/// More than the stride at which a replay keeps its variables.
const ITERATIONS: usize = 70;

fn shelved(id: &str) -> Scene {
    let mut scene = scene("hs35", Method::Lbfgs, &[Merit::FischerBurmeister], None);
    let request = Request {
        options: Options {
            method: Method::Own,
            own_method: Some(OwnMethod::from_shelf(id).unwrap()),
            max_iterations: Some(ITERATIONS),
            ..Options::default()
        },
        ..Request::default()
    };
    scene.solve(vec![request], &|_| None).unwrap();
    scene
}

fn walk(scene: &Scene, place: Place) -> Walk {
    Walk::at(
        &scene.exploration.problem,
        &scene.exploration.members[0],
        place,
    )
}

#[test]
fn each_replayed_iteration_ends_at_the_next_iterate() {
    for id in OwnMethod::shelf() {
        let scene = shelved(id);
        let member = &scene.exploration.members[0];
        for k in (1..member.run.iterations).rev() {
            let pass = walk(&scene, Place { k, line: None }).pass.unwrap();
            let iterates = [k - 1, k].map(|k| member.snapshot(k).x.clone());
            assert_eq!([pass.from, pass.x], iterates, "{id}, {k}");
        }
    }
}

#[test]
fn stepping_back_undoes_stepping_forward() {
    for id in ["algorithm-4.2", "bfgs", "projected-gauss-seidel"] {
        let scene = shelved(id);
        let mut here = walk(
            &scene,
            Place {
                k: 0,
                line: Some(0),
            },
        );
        // Gauss–Seidel slips in its first iteration here.
        let steps = if id.starts_with("projected") { 8 } else { 60 };
        for _ in 0..steps {
            let next = walk(&scene, here.next.unwrap());
            assert_eq!(
                walk(&scene, next.previous.unwrap()).place,
                here.place,
                "{id}"
            );
            here = next;
        }
    }
}

#[test]
fn an_iterate_shows_no_line_that_lies_ahead() {
    let listed = View {
        k: Some(0),
        listed: Some(0),
        ..view(Tab::Side)
    };
    let listing = shelved("bfgs").picture(&listed).listing.unwrap();
    assert!(listing.values.is_empty() && listing.line.is_none());
}
