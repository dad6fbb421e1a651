//! An exercise's pictures must not depend on what it withholds.

use super::figure::Shape;
use super::scenarios::{BOTH_MERITS, all_tabs, details, finished, maps, opening, scene, view};
use super::scene::{Picture, Scene, View};
use super::tabs::Tab;
use crate::analysis::member::{Request, Role};
use crate::strategy::{Method, Options};

const MODEL: &str = "minimize (x - 3)^2 + (y - 2)^2\nsubject to x + 2y <= 4";

fn withheld(tab: Tab, k: usize) -> View {
    View {
        k: Some(k),
        withholds: true,
        ..view(tab)
    }
}

/// All that the page is sent.
fn bytes(picture: &Picture) -> Vec<u8> {
    postcard::to_allocvec(picture).unwrap()
}

/// Two live runs and a pinned one, none of more than `limit` iterations.
fn limited(source: &str, method: Method, limit: usize) -> Scene {
    let mut scene = scene(source, method, &BOTH_MERITS, None);
    let n = scene.exploration.problem.n();
    let request = |(merit, role, start)| Request {
        options: Options {
            method,
            merit,
            start: Some(vec![start; n]),
            max_iterations: Some(limit),
            ..Options::default()
        },
        role,
        ..Request::default()
    };
    let [psi, m] = BOTH_MERITS;
    let runs = [
        (psi, Role::Main, 10.0),
        (m, Role::Main, 10.0),
        (m, Role::Pinned, 7.0),
    ];
    scene.solve(runs.map(request).into(), &|_| None).unwrap();
    scene
}

#[test]
fn runs_that_begin_alike_look_alike_in_every_view() {
    let cases = [
        ("hs35", Method::Lbfgs),
        ("hs35", Method::Lemke),
        ("hs35", Method::Interior),
        ("billups", Method::Descent),
        ("obstacle", Method::Newton),
        (MODEL, Method::Newton),
    ];
    for (source, method) in cases {
        // One is stopped early, and knows no solution. The other has been seen whole.
        let [mut stopped, mut whole] = [2, 200].map(|limit| limited(source, method, limit));
        stopped.exploration.known_solutions.clear();
        whole.picture(&view(Tab::Side));
        let [early, late] = [&mut stopped, &mut whole].map(|scene| scene.picture(&view(Tab::Side)));
        assert_ne!(bytes(&early), bytes(&late), "{source}");
        for (tab, k) in all_tabs().flat_map(|tab| [(tab, 0), (tab, 1)]) {
            let listed = View {
                listed: Some(0),
                ..withheld(tab, k)
            };
            let [one, other] = [&mut stopped, &mut whole].map(|scene| finished(scene, &listed));
            assert!(one.is_veiled && one.last == k + 1);
            assert!(
                bytes(&one) == bytes(&other),
                "{source}, {method:?}: {tab:?} at {k}"
            );
        }
    }
}

#[test]
fn a_withheld_map_has_no_landscape_and_marks_no_end() {
    // The last two are solved by their start.
    let sources = [
        "hs35",
        "billups",
        "F1 = x1 - 10\nF2 = x2 - 10",
        "F1 = x1 - 10",
    ];
    for source in sources {
        let picture = finished(
            &mut limited(source, Method::Lbfgs, 200),
            &withheld(Tab::Side, 0),
        );
        assert!(details(&picture).is_empty(), "{source}");
        assert!(picture.pins[0].ends_with("Under way"), "{source}");
        for map in maps(&picture) {
            assert!(map.description.ends_with("Under way."), "{source}");
            let figure = map.figure.unwrap();
            assert!(figure.raster.is_none() && figure.backdrop.is_empty());
            let shapes = || figure.markers.iter().map(|marker| marker.shape);
            assert!(shapes().any(|shape| shape == Shape::Ball), "{source}");
            assert!(!shapes().any(|shape| matches!(shape, Shape::Star | Shape::Cross)));
        }
    }
}

#[test]
fn stepping_to_the_end_shows_what_was_withheld() {
    let (mut exercise, mut open) = (opening(), opening());
    let last = open.picture(&view(Tab::Side)).last;
    assert!(exercise.picture(&withheld(Tab::Side, last - 1)).is_veiled);
    assert!(
        bytes(&finished(&mut exercise, &withheld(Tab::Side, last)))
            == bytes(&finished(&mut open, &view(Tab::Side)))
    );
}
