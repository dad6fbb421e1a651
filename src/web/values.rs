//! Moves values across the boundary, with errors that name what was wrong.

use js_sys::{Array, ArrayBuffer, Float64Array, Object, Reflect};
use serde::de::DeserializeOwned;
use serde::{Serialize, Serializer};
use serde_wasm_bindgen::preserve;
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::error::{Error, Result};
use crate::vector::all_finite;
use crate::words::{quoted, suggestion};

impl From<Error> for JsValue {
    fn from(error: Error) -> Self {
        let thrown = js_sys::Error::new(&error.to_string());
        set(&thrown, "field", error.field());
        thrown.into()
    }
}

pub fn set(object: &Object, key: &str, value: impl Into<JsValue>) {
    // Setting a property of a fresh object cannot fail.
    let _ = Reflect::set(object, &key.into(), &value.into());
}

pub fn object<const N: usize>(entries: [(&str, JsValue); N]) -> Object {
    let object = Object::new();
    entries
        .into_iter()
        .for_each(|(key, value)| set(&object, key, value));
    object
}

pub fn plain_array(numbers: &[f64]) -> JsValue {
    Array::from(&Float64Array::from(numbers)).into()
}

pub fn to_js(value: &impl Serialize) -> JsValue {
    let serializer = serde_wasm_bindgen::Serializer::new().serialize_missing_as_null(true);
    value.serialize(&serializer).unwrap_or(JsValue::NULL)
}

pub fn to_ts<T: Serialize + Tsify>(value: &T) -> Ts<T> {
    Ts::new_unchecked(to_js(value))
}

type Serialized<S> = std::result::Result<<S as Serializer>::Ok, <S as Serializer>::Error>;

/// Crosses the boundary once, where serde would cross it for each number.
pub fn as_array<S: Serializer>(numbers: &[f64], serializer: S) -> Serialized<S> {
    preserve::serialize(&plain_array(numbers), serializer)
}

pub fn as_typed_array<S: Serializer>(numbers: &[f64], serializer: S) -> Serialized<S> {
    preserve::serialize(&Float64Array::from(numbers), serializer)
}

/// A plain object, in which even `__proto__` is an ordinary key.
pub fn as_record<S: Serializer>(entries: &[(&str, f64)], serializer: S) -> Serialized<S> {
    let record = Object::from_entries(&to_js(&entries)).unwrap_or_default();
    preserve::serialize(&record, serializer)
}

pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    serde_wasm_bindgen::from_value(value).map_err(|error| Error::new("view", error.to_string()))
}

/// A JavaScript object whose keys have been checked; serde-wasm-bindgen would ignore unknown ones.
pub struct Fields(JsValue);

impl Fields {
    /// `field` is the object's own name.
    pub fn new(value: &JsValue, field: &'static str, known: &[&str]) -> Result<Self> {
        let Some(object) = Object::try_from(value).filter(|_| !Array::is_array(value)) else {
            return Err(Error::new(
                field,
                format!(
                    "Expected an object for the {field}, with keys among: {}.",
                    known.join(", ")
                ),
            ));
        };
        match Object::keys(object)
            .iter()
            .filter_map(|key| key.as_string())
            .find(|key| !known.contains(&key.as_str()))
        {
            Some(key) => {
                let meant = suggestion(&key, known.iter().copied());
                Err(Error::new(
                    field,
                    format!(
                        "Unknown key {} in the {field}.{meant} Known here: {}.",
                        quoted(&key),
                        known.join(", ")
                    ),
                ))
            }
            None => Ok(Self(value.clone())),
        }
    }

    /// `null` counts as absent.
    pub fn get(&self, key: &str) -> Option<JsValue> {
        property(&self.0, key)
    }

    fn typed<T>(
        &self,
        key: &'static str,
        expected: &str,
        read: impl Fn(&JsValue) -> Option<T>,
    ) -> Result<Option<T>> {
        self.get(key)
            .map(|value| {
                read(&value).ok_or_else(|| Error::new(key, format!("{key} must be {expected}.")))
            })
            .transpose()
    }

    pub fn number(&self, key: &'static str) -> Result<Option<f64>> {
        self.typed(key, "a number", JsValue::as_f64)
    }

    pub fn count(&self, key: &'static str) -> Result<Option<usize>> {
        self.typed(key, "a whole number that is not negative", |value| {
            value.as_f64().and_then(whole)
        })
    }

    pub fn flag(&self, key: &'static str) -> Result<Option<bool>> {
        self.typed(key, "true or false", JsValue::as_bool)
    }

    pub fn text(&self, key: &'static str) -> Result<Option<String>> {
        self.typed(key, "a string", JsValue::as_string)
    }

    /// One that is absent is empty.
    pub fn list(&self, key: &'static str) -> Result<Vec<JsValue>> {
        let list = self.typed(key, "an array", |list| list.dyn_ref().map(Array::to_vec))?;
        Ok(list.unwrap_or_default())
    }

    pub fn choice<T: Copy>(&self, key: &'static str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(name) = self.text(key)? else {
            return Ok(None);
        };
        choices
            .iter()
            .find(|choice| choice.0 == name)
            .map(|choice| Some(choice.1))
            .ok_or_else(|| {
                let names: Vec<&str> = choices.iter().map(|choice| choice.0).collect();
                Error::new(
                    key,
                    format!(
                        "Unknown {key} {}. Choose one of: {}.",
                        quoted(&name),
                        names.join(", ")
                    ),
                )
            })
    }
}

pub fn property(object: &JsValue, key: &str) -> Option<JsValue> {
    Reflect::get(object, &key.into())
        .ok()
        .filter(|value| !(value.is_undefined() || value.is_null()))
}

pub fn whole(number: f64) -> Option<usize> {
    (number >= 0.0 && number.fract() == 0.0).then_some(number as usize)
}

/// An array or typed array of numbers. `null` entries become `absent`, where that is given.
pub fn numbers(
    value: &JsValue,
    field: &'static str,
    name: &str,
    absent: Option<f64>,
) -> Result<Vec<f64>> {
    const LONGEST: f64 = 5e7;
    const SHORT: f64 = 32.0;
    let length = property(value, "length").and_then(|length| length.as_f64());
    if !(Array::is_array(value) || ArrayBuffer::is_view(value)) || length.is_none() {
        return Err(Error::new(
            field,
            format!("{name} must be an array of numbers."),
        ));
    }
    if length > Some(LONGEST) {
        return Err(Error::new(
            field,
            format!("{name} has more than the limit of 50 million entries."),
        ));
    }
    if let Some(typed) = value.dyn_ref::<Float64Array>() {
        return Ok(typed.to_vec());
    }
    if let Some(all) = (length > Some(SHORT))
        .then(|| finite_numbers(value))
        .flatten()
    {
        return Ok(all);
    }
    let read = |(index, entry): (usize, JsValue)| {
        let number = entry.as_f64().or(absent.filter(|_| entry.is_null()));
        number.ok_or_else(|| {
            Error::new(
                field,
                format!("Entry {} of {name} is not a number.", index + 1),
            )
        })
    };
    Array::from(value).iter().enumerate().map(read).collect()
}

/// The entries of a list, if all are finite numbers. It crosses the boundary once, not once for
/// each.
fn finite_numbers(list: &JsValue) -> Option<Vec<f64>> {
    let is_finite = property(&property(&js_sys::global(), "Number")?, "isFinite")?;
    let every: js_sys::Function = property(list, "every")?.dyn_into().ok()?;
    // `every` passes over holes, which then turn into NaN.
    every
        .call1(list, &is_finite)
        .ok()?
        .is_truthy()
        .then(|| Float64Array::new(list).to_vec())
        .filter(|all| all_finite(all))
}
