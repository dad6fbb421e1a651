//! Files in, and problems out as JavaScript values or as text for the editor.

use js_sys::{Array, ArrayBuffer, Function, JSON, Object, Uint8Array};
use wasm_bindgen::prelude::*;

use super::request;
use super::values::{Fields, object, plain_array, property, set, to_js};
use crate::analysis::description::as_text;
use crate::error::{Error, Result};
use crate::input::files::{self, Assembled, Contents, File, Formulas};
use crate::problem::catalog::Source;
use crate::problem::limits;
use crate::words::{exact, quoted};

const SCENARIO_FORMAT: &str = "ncp-explorer-scenario";
const SCENARIO_VERSION: f64 = 2.0;
/// A sparse file this small comes back as plain rows, which are easier to work with.
const LARGEST_EXPANDED: usize = 200;

/// Reads files as a user drops them, and gives a value for `problem`. `onNote` is told what was
/// skipped or assumed.
#[wasm_bindgen(js_name = readProblem, unchecked_return_type = "Problem")]
pub fn read_problem(
    #[wasm_bindgen(unchecked_param_type = "ProblemFile[]")] files: JsValue,
    #[wasm_bindgen(js_name = onNote, unchecked_optional_param_type = "(note: string) => void")]
    on_note: JsValue,
) -> std::result::Result<JsValue, JsValue> {
    let reading = read_files(files)?.into();
    if let Some(on_note) = on_note.dyn_ref::<Function>() {
        for note in property(&reading, "notes")
            .unwrap_or_default()
            .unchecked_into::<Array>()
            .iter()
        {
            on_note.call1(&JsValue::UNDEFINED, &note)?;
        }
    }
    Ok(property(&reading, "problem").unwrap_or_default())
}

/// Like `readProblem`, with notes on what was read, and the rest of a saved scenario.
#[wasm_bindgen(js_name = _readFiles, unchecked_return_type = "{ problem: Problem, notes: string[], scenario?: unknown, version?: number }")]
pub fn read_files(
    #[wasm_bindgen(unchecked_param_type = "ProblemFile[]")] files: JsValue,
) -> Result<Object> {
    let files: Array = files
        .dyn_into()
        .map_err(|_| Error::problem("Expected an array of { name, bytes }."))?;
    files::check_count(files.length() as usize)?;
    let files = files
        .iter()
        .map(|file| to_file(&file))
        .collect::<Result<Vec<File>>>()?;
    Ok(match files::read(&files)? {
        Contents::Linear(assembled) => object([
            ("problem", linear(&assembled).into()),
            ("notes", to_js(&assembled.notes)),
        ]),
        Contents::Formulas(Formulas { text, notes }) => object([
            ("problem", object([("text", text.into())]).into()),
            ("notes", to_js(&notes)),
        ]),
        Contents::Json(text) => {
            from_json(&text).map_err(|error| error.within(quoted(&files[0].name)))?
        }
    })
}

fn to_file(file: &JsValue) -> Result<File> {
    let name = property(file, "name")
        .and_then(|name| name.as_string())
        .unwrap_or_else(|| "file".into());
    let size = |bytes: &JsValue| property(bytes, "byteLength")?.as_f64();
    let Some((bytes, size)) =
        property(file, "bytes").and_then(|bytes| size(&bytes).map(|size| (bytes, size)))
    else {
        return Err(Error::problem(
            "Each file needs its bytes, as a Uint8Array or an ArrayBuffer.",
        ));
    };
    limits::check_file(size as usize).map_err(|error| error.within(quoted(&name)))?;
    let is_bytes = !ArrayBuffer::is_view(&bytes)
        || property(&bytes, "length").and_then(|length| length.as_f64()) == Some(size);
    is_bytes
        .then(|| File {
            name,
            bytes: Uint8Array::new(&bytes).to_vec(),
        })
        .ok_or_else(|| Error::problem("A file's bytes must be a Uint8Array."))
}

fn linear(
    Assembled {
        problem, is_sparse, ..
    }: &Assembled,
) -> Object {
    let (n, result) = (problem.n(), Object::new());
    let Some(affine) = problem.function.affine() else {
        return result;
    };
    if *is_sparse && n > LARGEST_EXPANDED {
        let part = |pick: fn((usize, usize, f64)) -> f64| {
            plain_array(&affine.matrix.entries().map(pick).collect::<Vec<f64>>())
        };
        set(
            &result,
            "M",
            object([
                ("rows", part(|entry| entry.0 as f64)),
                ("columns", part(|entry| entry.1 as f64)),
                ("values", part(|entry| entry.2)),
            ]),
        );
    } else {
        let row = |i: usize| {
            let mut entries = vec![0.0; n];
            affine
                .matrix
                .row(i)
                .for_each(|(j, value)| entries[j] = value);
            plain_array(&entries)
        };
        set(&result, "M", (0..n).map(row).collect::<Array>());
    }
    set(&result, "q", plain_array(&affine.offset));
    if !problem.is_standard() {
        for (key, bounds) in [("lower", &problem.lower), ("upper", &problem.upper)] {
            set(
                &result,
                key,
                to_js(
                    &bounds
                        .iter()
                        .map(|bound| bound.is_finite().then_some(*bound))
                        .collect::<Vec<Option<f64>>>(),
                ),
            );
        }
    }
    result
}

/// A saved scenario, or a bare problem.
fn from_json(text: &str) -> Result<Object> {
    let value = JSON::parse(text).map_err(|error| {
        let detail = property(&error, "message")
            .and_then(|message| message.as_string())
            .unwrap_or_default();
        Error::problem(format!("This JSON is damaged or cut short ({detail})."))
    })?;
    let scenario = match property(&value, "format") {
        None => JsValue::UNDEFINED,
        Some(format) if format != SCENARIO_FORMAT => {
            return Err(Error::problem(
                "This JSON is neither a saved scenario nor a problem.",
            ));
        }
        Some(_) => match property(&value, "version").and_then(|version| version.as_f64()) {
            Some(1.0 | SCENARIO_VERSION) => property(&value, "scenario").unwrap_or_default(),
            Some(version) if version > SCENARIO_VERSION => {
                return Err(Error::problem(
                    "This scenario was saved by a newer version of the explorer.",
                ));
            }
            _ => return Err(Error::problem("This scenario has no valid version.")),
        },
    };
    let version = property(&value, "version").unwrap_or_default();
    let problem = property(&scenario, "problem")
        .or_else(|| property(&value, "problem"))
        .unwrap_or(value);
    for (key, none) in [("lower", f64::NEG_INFINITY), ("upper", f64::INFINITY)] {
        spell_out_bounds(&problem, key, none)?;
    }
    // A scenario may have been saved in the middle of typing, and must still open.
    if scenario.is_undefined()
        || !Fields::new(&problem, "problem", &["text"])
            .is_ok_and(|fields| matches!(fields.text("text"), Ok(Some(_))))
    {
        request::problem(&problem)?;
    }
    Ok(object([
        ("problem", problem),
        ("notes", Array::new().into()),
        ("scenario", scenario),
        ("version", version),
    ]))
}

/// Gives each variable its own bound, and `null` for the infinity `none`, since links and drafts
/// are JSON.
fn spell_out_bounds(problem: &JsValue, key: &str, none: f64) -> Result<()> {
    let list = |key| property(problem, key)?.dyn_into::<Array>().ok();
    let bounds: Array = match (property(problem, key), list("q").or_else(|| list("F"))) {
        (Some(for_all), Some(rows)) if for_all.as_f64().is_some() => {
            rows.iter().map(|_| for_all.clone()).collect()
        }
        (Some(bounds), _) if Array::is_array(&bounds) => bounds.unchecked_into(),
        _ => return Ok(()),
    };
    for index in 0..bounds.length() {
        match bounds.get(index).as_f64() {
            Some(bound) if bound == none => bounds.set(index, JsValue::NULL),
            Some(bound) if bound == -none => {
                return Err(Error::problem(format!(
                    "Entry {} of {key} is an infinity of the wrong sign.",
                    index + 1
                )));
            }
            _ => {}
        }
    }
    set(problem.unchecked_ref(), key, bounds);
    Ok(())
}

/// A problem as text for the editor, if it is small enough.
#[wasm_bindgen(js_name = _problemText)]
pub fn problem_text(
    #[wasm_bindgen(unchecked_param_type = "Problem")] source: JsValue,
) -> Result<Option<String>> {
    let problem = request::problem(&source)?;
    let Some(builtin) = request::builtin(&source) else {
        return Ok(as_text(&problem, request::formula_rows(&source).ok()));
    };
    // A list would no longer fit when n is changed.
    let start = match builtin.source {
        Source::Text { starts, .. } => starts[0]
            .iter()
            .copied()
            .map(exact)
            .collect::<Vec<String>>()
            .join(", "),
        Source::Family(_) => {
            return Ok(Some(format!(
                "# {}\n{}\n",
                builtin.title,
                builtin.text(problem.n())
            )));
        }
    };
    Ok(Some(format!(
        "# {}\n{}\nstart {start}\n",
        builtin.title,
        builtin.text(problem.n())
    )))
}
