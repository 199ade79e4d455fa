//! The ways in which a value is written and read back.

use std::fmt::Debug;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::fixture;

pub trait Stored: Debug + DeserializeOwned + PartialEq + Serialize {}

impl<T: Debug + DeserializeOwned + PartialEq + Serialize> Stored for T {}

/// Declares types that are written in a sparse form.
macro_rules! sparse_holders {
    ($($name:ident($held:ty) with $module:literal;)*) => {$(
        #[derive(Debug, serde::Deserialize, PartialEq, serde::Serialize)]
        #[serde(transparent)]
        struct $name(#[serde(with = $module)] $held);
    )*};
}

#[derive(Deserialize)]
struct Flattened<T> {
    #[serde(flatten)]
    inner: T,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Untagged<T> {
    Only(T),
}

/// What is left of a JSON `text` after a reader that keeps every number as a double, as JavaScript does.
pub fn through_doubles(text: &str) -> String {
    fn round(value: &mut Value) {
        match value {
            Value::Number(number) => *value = (number.as_f64().unwrap() as u64).into(),
            Value::Array(items) => items.iter_mut().for_each(round),
            Value::Object(fields) => fields.values_mut().for_each(round),
            _ => {}
        }
    }
    let mut value = serde_json::from_str(text).unwrap();
    round(&mut value);
    value.to_string()
}

/// The JSON `text` holds `value`, also inside a flattened or an untagged type.
#[track_caller]
pub fn opens<T: Stored>(text: &str, value: &T) {
    // A failed `assert_eq` would print every entry of a vast array.
    assert!(serde_json::from_str::<T>(text).unwrap() == *value, "{text}");
    assert!(serde_json::from_str::<Flattened<T>>(text).unwrap().inner == *value);
    let Untagged::<T>::Only(untagged) = serde_json::from_str(text).unwrap();
    assert!(untagged == *value);
}

/// Sends `value` through TOML, bincode and rounded JSON, and returns what came back from the last.
#[track_caller]
pub fn survives<T: Stored>(value: &T) -> T {
    let rounded = through_doubles(&serde_json::to_string(value).unwrap());
    opens(&rounded, value);
    assert!(toml::from_str::<T>(&toml::to_string(value).unwrap()).unwrap() == *value);
    assert!(bincode::deserialize::<T>(&bincode::serialize(value).unwrap()).unwrap() == *value);
    serde_json::from_str(&rounded).unwrap()
}

/// Both stored files of that `name` hold `value`.
#[track_caller]
pub fn is_stored<T: Stored>(form: &str, name: &str, value: &T) {
    let text = fixture(form, &format!("{name}.json"));
    opens(str::from_utf8(&text).unwrap(), value);
    let binary = fixture(form, &format!("{name}.bincode"));
    assert_eq!(bincode::deserialize::<T>(&binary).unwrap(), *value);
}

/// Both stored files of that `name` hold `value`, which is written as their very bytes.
#[track_caller]
pub fn is_pinned(form: &str, name: &str, value: &impl Stored) {
    is_stored(form, name, value);
    assert_eq!(serde_json::to_vec(value).unwrap(), fixture(form, &format!("{name}.json")));
    assert_eq!(bincode::serialize(value).unwrap(), fixture(form, &format!("{name}.bincode")));
}
